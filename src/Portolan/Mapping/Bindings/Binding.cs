using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Moves a value between an object and its slots in a row, with no boxing.</summary>
internal abstract class Binding
{
    public abstract object? ReadBoxed(ReadOnlySpan<Value> row);

    public abstract void WriteBoxed(object? value, Span<Value> row);
}

internal abstract class Binding<T> : Binding
{
    public abstract void Read(ref T target, ReadOnlySpan<Value> row);

    public abstract void Write(ref T source, Span<Value> row);

    public sealed override object? ReadBoxed(ReadOnlySpan<Value> row)
    {
        T value = default!;
        Read(ref value, row);
        return value;
    }

    public sealed override void WriteBoxed(object? value, Span<Value> row)
    {
        var typed = (T)value!;
        Write(ref typed, row);
    }
}
