using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Tests.Memory;

public sealed class RowTreeTests
{
    [Theory]
    [InlineData(1, 40)]
    [InlineData(2, 3_000)]
    [InlineData(3, 20_000)]
    public void A_tree_agrees_with_a_sorted_set_and_its_snapshots_never_change(int seed, int range)
    {
        var random = new Random(seed);
        var tree = new RowTree(new([], [0], isUnique: true));
        var owner = new object();
        SortedSet<long> expected = [];
        List<(RowTree Tree, long[] Keys)> frozen = [];
        for (var round = 0; round < 60; round++)
        {
            // Runs of neighbouring keys fill and empty whole nodes.
            var (start, adding, step) = (random.Next(range), round % 20 < 11, random.Next(2) * 2 - 1);
            for (var i = 0; i < range / 4; i++)
            {
                long key = round % 3 == 0 ? random.Next(range) : start + (i * step);
                if (adding)
                {
                    expected.Add(key);
                    tree = tree.With([Value.Of(key)], owner);
                }
                else if (expected.Remove(key))
                {
                    tree = tree.Without([Value.Of(key)], owner);
                }
            }

            for (var i = 0; i < 30; i++)
            {
                long low = random.Next(range), high = low + random.Next(100);
                Bound from = new([Value.Of(low)], IsAfter: false), to = new([Value.Of(high)], IsAfter: true);
                Assert.Equal(expected.Contains(low), tree.Find([Value.Of(low)]) is not null);
                Assert.Equal([.. expected.GetViewBetween(low, high)], Keys(tree.Between(from, to)));
                Assert.Equal([.. expected.GetViewBetween(low, high).Reverse()], Keys(tree.Between(from, to, descending: true)));
            }

            frozen.Add((tree, [.. expected]));
            owner = new();
        }

        Assert.All(frozen, f => Assert.True(f.Keys.SequenceEqual(Keys(f.Tree.Between(Bound.Start, Bound.End)))));
    }

    private static long[] Keys(IEnumerable<Value[]> rows) => [.. rows.Select(r => r[0].Integer)];
}
