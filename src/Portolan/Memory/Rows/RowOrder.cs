using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>The order of one index: its own columns, then the key, so that no two rows are equal in it.</summary>
/// <param name="declared">The columns that the maps name.</param>
/// <param name="positions">Where each value that is compared stands in a row.</param>
/// <param name="isUnique">Whether no two rows may agree in <paramref name="declared"/>.</param>
internal sealed class RowOrder(Column[] declared, int[] positions, bool isUnique)
{
    public Column[] Declared { get; } = declared;

    public int[] Positions { get; } = positions;

    public bool IsUnique { get; } = isUnique;

    public int Compare(Value[] left, Value[] right)
    {
        foreach (var position in Positions)
        {
            if (ValueOrder.Compare(left[position], right[position]) is not 0 and var order)
            {
                return order;
            }
        }

        return 0;
    }

    /// <summary>Compares a row with values for the first few positions.</summary>
    public int CompareToPrefix(Value[] row, ReadOnlySpan<Value> prefix)
    {
        for (var i = 0; i < prefix.Length; i++)
        {
            if (ValueOrder.Compare(row[Positions[i]], prefix[i]) is not 0 and var order)
            {
                return order;
            }
        }

        return 0;
    }
}
