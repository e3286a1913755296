using Portolan.CompilerServices;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>A field that is one column.</summary>
internal sealed class ScalarBinding<TOwner, TField>(FieldAccessor<TOwner, TField> field, Codec<TField> codec, ScalarMember member) : Binding<TOwner>
{
    private readonly int _slot = member.Slot.Index;

    public override void Read(ref TOwner target, ReadOnlySpan<Value> row)
    {
        ref readonly var value = ref row[_slot];
        if (value.IsNull && (member.IsOptional || !codec.StoresNull))
        {
            field(ref target) = member.IsOptional ? default! : throw ReadErrors.Null(member.Label, member.Slot.Column);
            return;
        }

        try
        {
            field(ref target) = codec.Decode(value);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw ReadErrors.Undecodable(member.Label, codec, error);
        }
    }

    public override void Write(ref TOwner source, Span<Value> row)
    {
        try
        {
            row[_slot] = field(ref source) is { } value ? codec.Encode(value) : default;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InvalidEntityException(
                $"Nothing was saved, because the converter of {member.Label} threw {error.GetType().Name}. Mend the value or the converter.", error);
        }
    }
}

/// <summary>A field that is a value object.</summary>
internal sealed class NestedBinding<TOwner, TField>(FieldAccessor<TOwner, TField> field, Binding<TField> inner) : Binding<TOwner>
{
    public override void Read(ref TOwner target, ReadOnlySpan<Value> row) => inner.Read(ref field(ref target), row);

    public override void Write(ref TOwner source, Span<Value> row) => inner.Write(ref field(ref source), row);
}
