using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>
/// One index: a B+ tree of rows that is copied on write, so a snapshot costs nothing and readers need no lock. A writer names an
/// owner, and changes in place the nodes that it has already copied under that owner. Nodes go when they are empty and never merge.
/// </summary>
internal readonly struct RowTree(RowOrder order, TreeNode? root = null)
{
    /// <summary>Adds a row, or puts it in the place of the one that it equals in this order.</summary>
    public RowTree With(Value[] row, object owner)
    {
        var top = root?.OwnedBy(owner) ?? new TreeNode(owner, height: 0);
        if (Put(top, row, owner) is not { } right)
        {
            return new(order, top);
        }

        var above = new TreeNode(owner, top.Height + 1);
        above.Insert(0, top.Rows[0], top);
        above.Insert(1, right.Rows[0], right);
        return new(order, above);
    }

    /// <summary>Takes out a row that is there.</summary>
    public RowTree Without(Value[] row, object owner)
    {
        var top = root!.OwnedBy(owner);
        Remove(top, row, owner);
        while (top is { Height: > 0, Count: 1 })
        {
            top = top.Children[0];
        }

        return new(order, top.Count == 0 ? null : top);
    }

    /// <summary>The first row that starts with these values.</summary>
    public Value[]? Find(ReadOnlySpan<Value> prefix) =>
        root is not null && FirstFrom(root, prefix) is { } row && order.CompareToPrefix(row, prefix) == 0 ? row : null;

    /// <summary>The rows between two places. The tree must not change in place while they are read.</summary>
    public IEnumerable<Value[]> Between(Bound low, Bound high, bool descending = false) =>
        root is null ? [] : Walk(root, order, descending ? high : low, descending ? low : high, descending);

    private static IEnumerable<Value[]> Walk(TreeNode node, RowOrder order, Bound from, Bound to, bool descending)
    {
        var path = new (TreeNode Node, int At)[node.Height];
        while (node.Height > 0)
        {
            var child = node.Before(from.Prefix, from.IsAfter, order) - 1;
            path[node.Height - 1] = (node, child);
            node = node.Children[child];
        }

        var step = descending ? -1 : 1;
        var at = node.Before(from.Prefix, from.IsAfter, order) - (descending ? 1 : 0);
        while (true)
        {
            if (at < 0 || at >= node.Count)
            {
                if (node.Height == path.Length)
                {
                    yield break;
                }

                (node, at) = path[node.Height];
                at += step;
            }
            else if (node.Height > 0)
            {
                path[node.Height - 1] = (node, at);
                node = node.Children[at];
                at = descending ? node.Count - 1 : 0;
            }
            else if (to.Follows(node.Rows[at], order) == descending)
            {
                yield break;
            }
            else
            {
                yield return node.Rows[at];
                at += step;
            }
        }
    }

    private Value[]? FirstFrom(TreeNode node, ReadOnlySpan<Value> prefix)
    {
        var at = node.Before(prefix, isAfter: false, order);
        if (node.Height == 0)
        {
            return at < node.Count ? node.Rows[at] : null;
        }

        return FirstFrom(node.Children[at - 1], prefix) ?? (at < node.Count ? FirstFrom(node.Children[at], prefix) : null);
    }

    private TreeNode? Put(TreeNode node, Value[] row, object owner)
    {
        var at = node.After(row, order);
        if (node.Height > 0)
        {
            var child = node.Children[at - 1] = node.Children[at - 1].OwnedBy(owner);
            return Put(child, row, owner) is { } right ? node.Insert(at, right.Rows[0], right) : null;
        }

        if (at > 0 && order.Compare(node.Rows[at - 1], row) == 0)
        {
            node.Rows[at - 1] = row;
            return null;
        }

        return node.Insert(at, row, child: null);
    }

    private void Remove(TreeNode node, Value[] row, object owner)
    {
        var at = node.After(row, order) - 1;
        if (node.Height > 0)
        {
            var child = node.Children[at] = node.Children[at].OwnedBy(owner);
            Remove(child, row, owner);
            if (child.Count > 0)
            {
                return;
            }
        }

        node.RemoveAt(at);
    }
}
