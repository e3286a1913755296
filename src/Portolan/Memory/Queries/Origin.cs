using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Chooses how the rows of one source are reached.</summary>
internal sealed class Origin(Source source, Scope scope)
{
    public Access Choose(IEnumerable<Scalar> conditions, HashSet<int> unbound, IReadOnlyList<Ordering> order)
    {
        var known = new Restrictions(source, conditions, unbound, scope);
        var best = source is TableSource { Table: var table }
            ? Enumerable.Range(0, TableLayout.Of(table).Orders.Length).Select(i => new IndexSeek(table, i, known, order).ToAccess(scope)).MaxBy(a => a.Merit)!
            : new(source is ListSource ? Access.Listed : Access.Scan, IsSorted: false, AllRows);

        Restriction[] links = [.. known.Equal.Values.Where(r => r.Other.Reads.Count > 0)];
        return links.Length > 0 && best.Merit < Access.Hashed ? new(Access.Hashed, IsSorted: false, () => Hashed(links)) : best;
    }

    private static List<Value[]> Items(Value[] items, bool areTuples) =>
        [.. items.Select((item, i) => areTuples ? [Value.Of(i), .. item.List] : new[] { Value.Of(i), item })];

    private Func<Frame, IEnumerable<Value[]>> AllRows()
    {
        if (source is TableSource { Table: var table })
        {
            return frame => frame.Data[table]?.All ?? [];
        }

        Func<Frame, List<Value[]>> read;
        if (source is ListSource list)
        {
            read = frame => Items(frame.Arguments[list.Argument].List, list.Types.Count > 1);
        }
        else
        {
            var plan = new SelectPlan(((QuerySource)source).Query, new Scope(scope.Shape));
            read = frame => [.. plan.Rows(frame).Select(row => row[..])];
        }

        var place = scope.Shape.AddKept();
        return frame => frame.Keep(place, read);
    }

    private Func<Frame, IEnumerable<Value[]>> Hashed(Restriction[] links)
    {
        var all = AllRows();
        var place = scope.Shape.AddKept();
        var probe = ScalarCompiler.Tuple([.. links.Select(l => l.Other.Evaluate)]);
        Func<Value[], bool> canMatch = row => Array.TrueForAll(links, l => l.MatchesNull || !row[l.Position].IsNull);
        Func<Value[], Value> key = links is [var only] ? row => row[only.Position] : row => Value.OfList(Array.ConvertAll(links, l => row[l.Position]));
        Func<Frame, ILookup<Value, Value[]>> build = frame => all(frame).Where(canMatch).ToLookup(key);
        return frame => frame.Keep(place, build)[probe(frame)];
    }
}
