using static System.FormattableString;

namespace Portolan.PostgreSql;

/// <summary>Arithmetic with C#'s meaning.</summary>
internal static class NumberSql
{
    /// <summary>The operand in 64 bits, where it is an integer or a float.</summary>
    public static string Wide(Operand value) => value.Kind is ValueKind.Integer or ValueKind.Real && value.Node is not (Argument or Arithmetic)
        ? $"{value.Sql}::{NativeTypes.Computed(value.Type.Store)}"
        : value.Sql;

    public static string Divide(ValueKind kind, string left, string right) => kind == ValueKind.Decimal

        // Cutting one place further and then rounding is exact. PostgreSQL's own quotient has been rounded once already.
        ? Invariant($"round(div({left} * 1e{Arithmetic.DecimalScale + 1}, nullif({right}, 0)) * 1e-{Arithmetic.DecimalScale + 1}, {Arithmetic.DecimalScale})")
        : $"({left} / nullif({right}, 0))";

    // Doubles have no remainder here. Each is a whole number of the smallest double, 2^-1074, and such numbers do.
    public static string Remainder(ValueKind kind, string left, string right) => kind == ValueKind.Real
        ? $"(sign({left}) * (mod({Units(left)}, nullif({Units(right)}, 0)) * trunc(5::numeric ^ 1074) * 1e-1074)::float8)"
        : $"({left} % nullif({right}, 0))";

    /// <summary>Half to even, which <c>round</c> does for doubles alone.</summary>
    public static string Round(string value, string places) =>
        $"CASE WHEN abs({value} * trunc(10::numeric ^ {places}) % 2) = 0.5 THEN trunc({value}, {places}) ELSE round({value}, {places}) END";

    /// <summary>An integer as an <c>int4</c> from 0 to <paramref name="most"/>.</summary>
    public static string Clamp(Operand value, int most) => value.Node is Literal { Value: { IsNull: false } literal }
        ? Invariant($"{Math.Clamp(literal.Integer, 0, most)}")
        : Invariant($"int8smaller(int8larger({Wide(value)}, 0), {most})::int4");

    public static string Cast(Operand value, ColumnType type) => (value.Kind, type.Store) switch
    {
        (ValueKind.Boolean, _) when type.Kind == ValueKind.Integer => $"{value.Sql}::int4",
        (ValueKind.Real or ValueKind.Decimal, _) when type.Kind == ValueKind.Integer => $"trunc({value.Sql})::bigint",
        (_, StoreType.Single) => $"{value.Sql}::float4",

        // .NET keeps seven digits of a float, and PostgreSQL's own cast six.
        (ValueKind.Real, StoreType.Decimal) when value.Type.Store == StoreType.Single => $"to_char({value.Sql}::float8, '9.999999EEEE')::numeric",
        (ValueKind.DateTime, _) when type.Kind == ValueKind.DateTime => DateSql.Zoned(value, type.Store),
        _ => value.Kind == type.Kind ? Wide(value) : $"{value.Sql}::{NativeTypes.Computed(type.Store)}",
    };

    private static string Units(string number)
    {
        var bits = $"('x' || encode(float8send(abs({number})), 'hex'))::bit(64)::int8";
        return $"(({bits} & 4503599627370495) + CASE WHEN {bits} >> 52 = 0 THEN 0 ELSE 4503599627370496 END) * trunc(2::numeric ^ (int8larger({bits} >> 52, 1) - 1))";
    }
}
