using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>A place in an index: just before, or just after, all the rows that start with some values.</summary>
internal readonly record struct Bound(Value[] Prefix, bool IsAfter)
{
    public static Bound Start => new([], IsAfter: false);

    public static Bound End => new([], IsAfter: true);

    public bool Follows(Value[] row, RowOrder order) => order.CompareToPrefix(row, Prefix) < (IsAfter ? 1 : 0);
}
