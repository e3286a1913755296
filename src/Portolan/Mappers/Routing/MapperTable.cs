using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Mappers;

/// <summary>A table that a mapper stores. It converts between stored values and the mapper's rows.</summary>
internal sealed class MapperTable(RowLayout layout, IDataMapper mapper)
{
    public IDataMapper Mapper => mapper;

    public Table Table => layout.Table;

    public string Name => Table.Name;

    public List<Slot> Slots => layout.Slots;

    /// <summary>A column's name before any naming rule, so that a mapper does not depend on the store beside it.</summary>
    public string NameOf(Column column) => Slots.Find(s => s.Column == column)!.Name;

    public Slot Find(string name) =>
        Slots.Find(s => string.Equals(s.Name, name, StringComparison.OrdinalIgnoreCase))
        ?? Slots.Find(s => string.Equals(s.Column.Name, name, StringComparison.OrdinalIgnoreCase))
        ?? throw Mistake($"names a column that {Table.Label} does not have: {name}. Its columns are {string.Join(", ", Slots.Select(s => s.Name))}.");

    /// <summary>A value as the plain .NET type of its column.</summary>
    public static object? ToObject(Column column, in Value value) => value.IsNull ? null : column.Type.Store switch
    {
        StoreType.Int16 when value.Integer == (short)value.Integer => (short)value.Integer,
        StoreType.Int32 when value.Integer == (int)value.Integer => (int)value.Integer,
        StoreType.Single => (float)value.Real,
        StoreType.Instant => DateTime.SpecifyKind(value.DateTime, DateTimeKind.Utc),
        StoreType.Binary => value.Binary.Clone(),
        _ => value.ToObject(),
    };

    public Dictionary<string, object?> ToRow(IEnumerable<(Column Column, Value Value)> values) =>
        values.ToDictionary(v => NameOf(v.Column), v => ToObject(v.Column, v.Value), StringComparer.OrdinalIgnoreCase);

    /// <summary>A mapper's row as a value for each column. One that it leaves out is null.</summary>
    public Value[] FromRow(IReadOnlyDictionary<string, object?>? row)
    {
        var values = new Value[Table.Columns.Count];
        foreach (var (name, value) in row ?? throw Mistake("gave null for a row. Leave out a row that does not exist."))
        {
            var slot = Find(name);
            values[slot.Column.Ordinal] = ToValue(slot, value);
        }

        return Slots.Find(s => !s.Column.IsNullable && values[s.Column.Ordinal].IsNull) is { } missing
            ? throw Mistake($"gave a row with no {missing.Name}, which {missing.Column.Label} requires. Give it a value, or declare the member nullable.")
            : values;
    }

    /// <summary>Takes a value of the column's plain type, of another type of number that fits, or of the member's own type.</summary>
    public Value ToValue(Slot slot, object? value)
    {
        if (value is null or DBNull)
        {
            return default;
        }

        var type = slot.Column.Type;
        var plain = value is Enum ? default : BuiltinCodecs.For(value.GetType())?.EncodeBoxed(value) ?? default;
        return (plain.Kind, type.Kind) switch
        {
            (ValueKind.DateTime, _) when type.Store == StoreType.Instant && value is DateTime time => BuiltinCodecs.Utc().EncodeBoxed(time),
            var (given, wanted) when given == wanted => plain,
            (ValueKind.Integer, ValueKind.Decimal) => Value.Of((decimal)plain.Integer),
            (ValueKind.Integer, ValueKind.Real) => Value.Of((double)plain.Integer),
            (ValueKind.Decimal, ValueKind.Real) => Value.Of((double)plain.Decimal),
            (ValueKind.Decimal, ValueKind.Integer) when decimal.IsInteger(plain.Decimal) && plain.Decimal is >= long.MinValue and <= long.MaxValue => Value.Of((long)plain.Decimal),
            _ when slot.Codec.ClrType.IsInstanceOfType(value) => slot.Codec.EncodeBoxed(value),
            _ => throw Mistake($"gave a {value.GetType().Name} for {slot.Name}, which is stored as {type.Store}. Convert it to that, or to {slot.Codec.ClrType.Name}."),
        };
    }

    public MappingException Mistake(string what) => new($"{mapper.GetType().Name}, the mapper of {Table.Label}, {what}");

    /// <summary>Whether what a mapper threw must become one of Portolan's errors. A time-out looks like a cancellation that nobody asked for.</summary>
    public static bool IsForeign(Exception error, CancellationToken cancellationToken) =>
        error is not (PortolanException or OutOfMemoryException) && !(error is OperationCanceledException && cancellationToken.IsCancellationRequested);

    public StoreUnavailableException Failure(Exception cause) => new(
        $"{mapper.GetType().Name}, the mapper of {Table.Label}, {(cause is OperationCanceledException or TimeoutException ? "timed out" : $"failed with {cause.GetType().Name}")}. "
        + "See the inner exception, and check that its source can be reached.",
        cause);
}
