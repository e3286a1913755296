namespace Portolan.Storage;

/// <summary>One row of a save. Stores read it through <see cref="WriteBatch"/>.</summary>
internal class RowWrite(Value[] before, Value[] after)
{
    /// <summary>The row as it was loaded; empty for an insert.</summary>
    public Value[] Before { get; } = before;

    /// <summary>The row as it will be; empty for a delete.</summary>
    public Value[] After { get; } = after;

    /// <summary>The object that the row stores, if there is one.</summary>
    public object? Entity { get; init; }

    /// <summary>The value itself, or what a pending one has become so far.</summary>
    public static ref readonly Value Resolve(in Value value) =>
        ref value.Kind == ValueKind.Pending ? ref ((RowWrite)value.Reference!).After[value.Low] : ref value;

    /// <summary>Stands for the value that the store will hand back at a position of this row.</summary>
    public Value Promise(int position) => new(ValueKind.Pending, position, 0, this);
}
