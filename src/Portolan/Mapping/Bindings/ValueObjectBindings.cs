using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>A value object that is a class. Reading makes a new one, since the old one may be shared.</summary>
internal sealed class ClassBinding<T>(Func<object> create, Binding<object>[] fields, ValueObjectMember member) : Binding<T>
{
    public override void Read(ref T target, ReadOnlySpan<Value> row)
    {
        if (!member.IsPresent(row))
        {
            target = default!;
            return;
        }

        var value = create();
        foreach (var field in fields)
        {
            field.Read(ref value, row);
        }

        target = (T)value;
    }

    public override void Write(ref T source, Span<Value> row)
    {
        object? value = source;
        member.WritePresence(value is not null, row);
        if (value is null)
        {
            return;
        }

        if (value.GetType() != member.Type)
        {
            throw new InvalidEntityException([new(
                member.Entity.ClrType,
                member.FullName,
                $"It holds a {value.GetType().Name}, whose own members have no columns. Store a plain {member.Type.Name}, map the member with AsJson, or give these classes maps.")]);
        }

        foreach (var field in fields)
        {
            field.Write(ref value, row);
        }
    }
}

internal sealed class StructBinding<T>(Binding<T>[] fields) : Binding<T>
    where T : struct
{
    public override void Read(ref T target, ReadOnlySpan<Value> row)
    {
        foreach (var field in fields)
        {
            field.Read(ref target, row);
        }
    }

    public override void Write(ref T source, Span<Value> row)
    {
        foreach (var field in fields)
        {
            field.Write(ref source, row);
        }
    }
}

internal sealed class NullableBinding<T>(Binding<T> inner, ValueObjectMember member) : Binding<T?>
    where T : struct
{
    public override void Read(ref T? target, ReadOnlySpan<Value> row)
    {
        if (!member.IsPresent(row))
        {
            target = null;
            return;
        }

        T value = default;
        inner.Read(ref value, row);
        target = value;
    }

    public override void Write(ref T? source, Span<Value> row)
    {
        member.WritePresence(source.HasValue, row);
        if (source is { } value)
        {
            inner.Write(ref value, row);
        }
    }
}
