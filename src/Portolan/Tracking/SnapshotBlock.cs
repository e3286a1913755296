using System.Runtime.InteropServices;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>The stored rows of some objects, packed into two arrays: a fifth of what an array of values for each would take.</summary>
internal sealed class SnapshotBlock(SnapshotFormat format, int capacity)
{
    private readonly byte[] _bytes = new byte[capacity * format.ByteCount];
    private readonly object?[] _references = format.ReferenceCount == 0 ? [] : new object?[capacity * format.ReferenceCount];

    public int Capacity => capacity;

    public void Write(int place, ReadOnlySpan<Value> row)
    {
        var cells = format.Cells;
        var bytes = _bytes.AsSpan(place * format.ByteCount, format.ByteCount);
        var references = _references.AsSpan(place * format.ReferenceCount, format.ReferenceCount);
        for (var i = 0; i < cells.Length; i++)
        {
            ref readonly var value = ref row[i];
            var (form, at) = cells[i];
            if (form >= CellForm.Text)
            {
                references[at] = form != CellForm.Lazy ? value.Reference : value.IsNull ? null : value;
                continue;
            }

            bytes[at] = (byte)value.Kind;
            if (form == CellForm.Narrow)
            {
                MemoryMarshal.Write(bytes[(at + 1)..], (int)value.Low == value.Low ? (int)value.Low : throw TooWide(i));
                continue;
            }

            MemoryMarshal.Write(bytes[(at + 1)..], value.Low);
            if (form == CellForm.Wide)
            {
                MemoryMarshal.Write(bytes[(at + 9)..], value.High);
            }
        }
    }

    public void Read(int place, Span<Value> row)
    {
        for (var i = 0; i < format.Cells.Length; i++)
        {
            row[i] = Read(place, i);
        }
    }

    /// <summary>The key or foreign key in these slots, as <see cref="Keys.Of"/> gives it.</summary>
    public Value Read(int place, Slot[] slots)
    {
        if (slots.Length == 1)
        {
            return Read(place, slots[0].Index);
        }

        var parts = new Value[slots.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            if ((parts[i] = Read(place, slots[i].Index)).IsNull)
            {
                return default;
            }
        }

        return Value.OfList(parts);
    }

    public Value Read(int place, int slot)
    {
        var (form, at) = format.Cells[slot];
        if (form >= CellForm.Text)
        {
            return _references[(place * format.ReferenceCount) + at] is not { } reference ? default
                : form == CellForm.Lazy ? (Value)reference
                : new(form == CellForm.Text ? ValueKind.Text : ValueKind.Binary, 0, 0, reference);
        }

        ReadOnlySpan<byte> bytes = _bytes.AsSpan((place * format.ByteCount) + at);
        return new(
            (ValueKind)bytes[0],
            form == CellForm.Narrow ? MemoryMarshal.Read<int>(bytes[1..]) : MemoryMarshal.Read<long>(bytes[1..]),
            form == CellForm.Wide ? MemoryMarshal.Read<long>(bytes[9..]) : 0);
    }

    private MappingException TooWide(int index)
    {
        var slot = format.Layout.Slots[index];
        return ReadErrors.Undecodable(slot.Column.Label, slot.Codec, new OverflowException());
    }
}
