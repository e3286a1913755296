using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>
/// A node of a <see cref="RowTree"/>. A leaf holds rows; a branch holds children, and from the second on a lower limit for each.
/// Only its owner may change it, and everyone else changes a copy.
/// </summary>
internal sealed class TreeNode(object owner, int height)
{
    public const int Capacity = 32;

    private readonly object _owner = owner;

    /// <summary>0 for a leaf.</summary>
    public int Height { get; } = height;

    public int Count { get; private set; }

    public Value[][] Rows { get; } = new Value[Capacity][];

    public TreeNode[] Children { get; } = height == 0 ? [] : new TreeNode[Capacity];

    public TreeNode OwnedBy(object writer) => _owner == writer ? this : Copy(writer, 0);

    /// <summary>Puts an entry at a place. A full node splits, and gives its new right-hand neighbour.</summary>
    public TreeNode? Insert(int at, Value[] row, TreeNode? child)
    {
        if (Count == Capacity)
        {
            // Rising keys would leave every node half empty if the split were always in the middle.
            var kept = at == Capacity ? Capacity - 1 : Capacity / 2;
            var right = Copy(_owner, kept);
            Truncate(kept);
            _ = at <= kept ? Insert(at, row, child) : right.Insert(at - kept, row, child);
            return right;
        }

        Array.Copy(Rows, at, Rows, at + 1, Count - at);
        Rows[at] = row;
        if (child is not null)
        {
            Array.Copy(Children, at, Children, at + 1, Count - at);
            Children[at] = child;
        }

        Count++;
        return null;
    }

    public void RemoveAt(int at)
    {
        Array.Copy(Rows, at + 1, Rows, at, Count - at - 1);
        if (Height > 0)
        {
            Array.Copy(Children, at + 1, Children, at, Count - at - 1);
        }

        Truncate(Count - 1);
    }

    /// <summary>In a leaf, how many rows do not follow this one. In a branch, the child where it belongs, plus one.</summary>
    public int After(Value[] row, RowOrder order)
    {
        int low = Math.Min(Height, 1), high = Count;
        if (low < high && order.Compare(Rows[high - 1], row) <= 0)
        {
            return high;
        }

        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = order.Compare(Rows[middle], row) <= 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>As <see cref="After"/>, for the place before or after the rows that start with some values.</summary>
    public int Before(ReadOnlySpan<Value> prefix, bool isAfter, RowOrder order)
    {
        int low = Math.Min(Height, 1), high = Count, limit = isAfter ? 1 : 0;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = order.CompareToPrefix(Rows[middle], prefix) < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private TreeNode Copy(object writer, int from)
    {
        var copy = new TreeNode(writer, Height) { Count = Count - from };
        Array.Copy(Rows, from, copy.Rows, 0, copy.Count);
        if (Height > 0)
        {
            Array.Copy(Children, from, copy.Children, 0, copy.Count);
        }

        return copy;
    }

    private void Truncate(int count)
    {
        Array.Clear(Rows, count, Count - count);
        if (Height > 0)
        {
            Array.Clear(Children, count, Count - count);
        }

        Count = count;
    }
}
