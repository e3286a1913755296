using Portolan.Memory;

namespace Portolan.Sqlite;

/// <summary>A function for SQL. It gives null, without running, if an argument is null.</summary>
internal sealed record SqlFunction(string Name, StoreType[] Parameters, Func<ReadOnlySpan<Value>, Value> Body, ColumnForm Result);

/// <summary>The scalar functions. They run the in-memory store's own code, so the two cannot differ.</summary>
internal static class FunctionTable
{
    private const StoreType Text = StoreType.Text, Integer = StoreType.Int64, Real = StoreType.Double, Exact = StoreType.Decimal;

    public static SqlFunction[] All { get; } =
    [
        .. new[] { StoreType.Boolean, StoreType.Int64, StoreType.Single, Real, Exact, StoreType.Guid, StoreType.DateTime, StoreType.Date, StoreType.Time, StoreType.Duration }
            .Select(type => Of(Name(type), [type], static v => v[0])),
        .. new[] { Function.Length, Function.ToUpper, Function.ToLower, Function.Trim, Function.TrimStart, Function.TrimEnd }.Select(f => One(f, Text)),
        .. new[] { Function.Abs, Function.Floor, Function.Ceiling, Function.Round }.SelectMany(f => new[] { One(f, Exact), One(f, Real) }),
        .. new[] { StoreType.DateTime, StoreType.Date, StoreType.Time }.Select(type => One(Function.Microseconds, type)),
        One(Function.Duration, Integer),
        Two(Function.Substring, Text, Integer),
        Two(Function.IndexOf, Text, Text),
        Two(Function.Round, Exact, Integer),
        Two(Function.RoundAway, Exact, Integer),
        Two(Function.AddMicroseconds, StoreType.DateTime, Integer),
        Two(Function.AddMonths, StoreType.DateTime, Integer),
        Of(Name(Text, Function.Substring), [Text, Integer, Integer], static v => Value.Of(TextRules.Substring(v[0].Text, v[1].Integer, v[2].Integer))),
        Of("portolan_like", [Text, Text], static v => Value.Of(TextRules.Like(v[0].Text, v[1].Text))),
        .. Enum.GetValues<ArithmeticOperator>().Where(op => op <= ArithmeticOperator.Remainder).SelectMany(op => new[] { Operator(op, Exact), Operator(op, Integer) }),
        Operator(ArithmeticOperator.Remainder, Real),
        Conversion(Real, Integer),
        Conversion(Real, Exact),
        Conversion(StoreType.Single, Exact),
        Conversion(Exact, Integer),
        Conversion(Exact, Real),
        Conversion(Exact, StoreType.Single),

        // A value as a column may hold it, so that the column's index can find it.
        Of("portolan_above", [Exact], static v => DecimalNumbers.Bound(v[0].Decimal, above: true)),
        Of("portolan_below", [Exact], static v => DecimalNumbers.Bound(v[0].Decimal, above: false)),
        Of("portolan_number", [Exact], static v => DecimalNumbers.Bound(v[0].Decimal, above: true) is var number && number == DecimalNumbers.Bound(v[0].Decimal, above: false) ? number : v[0]),
        new("portolan_mixed", [Exact], static v => v[0], ColumnForm.DecimalMixed),
        new("portolan_bytes", [StoreType.Guid], static v => v[0], ColumnForm.GuidBytes),
    ];

    /// <summary>The function that gives any stored form of a type in the one that compares right.</summary>
    public static string Name(StoreType type) => $"portolan_{(type == StoreType.Instant ? StoreType.DateTime : type)}".ToLowerInvariant();

    /// <summary>The function that applies an operator, a <see cref="Function"/> or a conversion to a type.</summary>
    public static string Name(StoreType type, Enum operation) => $"{Name(type)}_{operation.ToString().ToLowerInvariant()}";

    private static SqlFunction Of(string name, StoreType[] parameters, Func<ReadOnlySpan<Value>, Value> body) => new(name, parameters, body, ColumnForm.DecimalKey);

    private static SqlFunction Of(string name, StoreType type, Func<Value, Value> body) => Of(name, [type], v => body(v[0]));

    private static SqlFunction Of(string name, StoreType first, StoreType second, Func<Value, Value, Value> body) => Of(name, [first, second], v => body(v[0], v[1]));

    private static SqlFunction One(Function function, StoreType type) => Of(Name(type, function), type, Functions.OfOne(function));

    private static SqlFunction Two(Function function, StoreType first, StoreType second) => Of(Name(first, function), first, second, Functions.OfTwo(function));

    private static SqlFunction Operator(ArithmeticOperator op, StoreType type) => Of(Name(type, op), type, type, Numbers.Operation(new ColumnType(type).Kind, op));

    private static SqlFunction Conversion(StoreType from, StoreType to) => Of(Name(from, to), from, Numbers.Conversion(from, to));
}
