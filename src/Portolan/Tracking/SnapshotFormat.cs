using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>Where each slot of a row lies in a <see cref="SnapshotBlock"/>. A number is a byte for its kind, then its bits.</summary>
internal sealed class SnapshotFormat
{
    public SnapshotFormat(RowLayout layout)
    {
        Layout = layout;
        Cells = new Cell[layout.Slots.Count];
        foreach (var slot in layout.Slots)
        {
            var form = slot.IsLazy ? CellForm.Lazy : slot.Column.Type.Store switch
            {
                StoreType.Boolean or StoreType.Int16 or StoreType.Int32 or StoreType.Date => CellForm.Narrow,
                StoreType.Decimal or StoreType.Guid => CellForm.Wide,
                StoreType.Text or StoreType.Json => CellForm.Text,
                StoreType.Binary => CellForm.Binary,
                _ => CellForm.Plain,
            };
            Cells[slot.Index] = new(form, form >= CellForm.Text ? ReferenceCount++ : ByteCount);
            ByteCount += form switch { CellForm.Narrow => 5, CellForm.Plain => 9, CellForm.Wide => 17, _ => 0 };
            HasLazySlots |= slot.IsLazy;
        }
    }

    /// <summary>Stands for a lazy member's value that has not been read. It differs from every real value.</summary>
    public static Value Unread => new(ValueKind.Pending, -1);

    public RowLayout Layout { get; }

    public Cell[] Cells { get; }

    public int ByteCount { get; }

    public int ReferenceCount { get; }

    public bool HasLazySlots { get; }

    /// <summary>A row as a read gives it, with <see cref="Unread"/> for each lazy member that is there.</summary>
    public static Value[] WithUnread(EntityModel model, ReadOnlySpan<Value> read)
    {
        var row = read[..model.Layout.Slots.Count].ToArray();
        foreach (var relation in model.Relations)
        {
            if (relation is LazyMember lazy)
            {
                var value = !lazy.IsOptional || read[lazy.Slots[0].Index].Boolean ? Unread : default;
                foreach (var slot in lazy.Slots)
                {
                    row[slot.Index] = value;
                }
            }
        }

        return row;
    }
}

internal readonly record struct Cell(CellForm Form, int Offset);

internal enum CellForm : byte
{
    Narrow,
    Plain,
    Wide,
    Text,
    Binary,
    Lazy,
}
