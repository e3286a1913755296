using System.Linq.Expressions;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Narrows rows to those that sort after a cursor's position.</summary>
internal static class Seek
{
    /// <summary>Makes the rows one slice, and gives the hash of their sort.</summary>
    public static long Apply(Planner planner, ref RowSet rows)
    {
        rows = Steps.Settle(rows);
        if (!rows.HasUniqueRows)
        {
            throw new QueryException($"{planner.Entity.Name} has no key, so a slice cannot tell where it ended. Use ToPageAsync, or name a key in its map.");
        }

        var (order, hash) = (rows.FullOrder, Cursor.Hash(Describe(planner)));
        if (planner.Query.Detail is CursorShape cursor)
        {
            var fits = cursor.SortHash == hash && cursor.Kinds.Length == order.Count
                && order.Index().All(o => cursor.Kinds[o.Index] == (char)ValueKind.Null || cursor.Kinds[o.Index] == (char)o.Item.Term.Type.Kind);
            rows.Where.Add(fits ? After(planner.Translation, order, cursor) : throw Cursor.OtherSort());
        }

        // One more row than was asked for tells whether there is a next slice.
        Steps.Take(rows, inputs => inputs.SliceSize + 1L);
        return hash;
    }

    private static Scalar After(Translation translation, IReadOnlyList<Ordering> order, CursorShape cursor)
    {
        List<Scalar> ties = [], cases = [];
        Scalar bound = Literal.True;
        foreach (var (index, (term, isDescending)) in order.Index())
        {
            var isNull = Logic.IsNull(term);
            if (cursor.Kinds[index] == (char)ValueKind.Null)
            {
                cases.Add(Logic.And([.. ties, isDescending ? Literal.False : Logic.Not(isNull)]));
                ties.Add(isNull);
                continue;
            }

            var value = translation.Arguments.Add(term.Type.Kind == ValueKind.Integer ? StoreType.Int64 : term.Type, isNullable: false, inputs => inputs.Position![index]);
            Scalar Past(ComparisonOperator up, ComparisonOperator down) => isDescending ? Logic.Or(new Comparison(down, term, value), isNull) : new Comparison(up, term, value);

            // The cases alone say it all, but only this form lets a store seek in an index.
            bound = index == 0 && order.Count > 1 ? Past(ComparisonOperator.GreaterOrEqual, ComparisonOperator.LessOrEqual) : bound;
            cases.Add(Logic.And([.. ties, Past(ComparisonOperator.Greater, ComparisonOperator.Less)]));
            ties.Add(Logic.Equal(term, value));
        }

        return Logic.And(bound, Logic.Or(cases));
    }

    /// <summary>The class, and the steps up to the last one that decides the order. Filters, and what is selected afterwards, do not count.</summary>
    private static string Describe(Planner planner)
    {
        var steps = planner.Steps.Skip(1).Where(step => step.Name == nameof(Enumerable.Select) || Orders(step)).ToList();
        return string.Join(' ', [
            planner.Entity.Name, planner.Entity.MapName,
            .. steps.Take(steps.FindLastIndex(Orders) + 1).Select(step => $"{step.Name}({(step.Operands is [_, { Kind: ExpressionType.Lambda } lambda] ? lambda : null)})")]);

        static bool Orders(Term step) => step.Name.Contains("By", StringComparison.Ordinal) || step.Name is nameof(Enumerable.Distinct) or nameof(Enumerable.SelectMany);
    }
}
