using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Makes rows the source of a new select. The inner one gains an output for each value that the outer one reads.</summary>
internal sealed class Nesting
{
    private readonly List<Scalar> _outputs = [];
    private readonly List<Scalar> _lifted = [];
    private readonly RowSet _outer;

    private Nesting(RowSet inner, Func<List<Scalar>, Select> select) => _outer = inner.Correlation is null
        ? new(inner.Translation, new QuerySource(select(_outputs))) { HasUniqueRows = inner.HasUniqueRows }
        : throw inner.Translation.Refuse("Inside a lambda, only Select, First and the end of a nested list can follow Skip or Take. Move them to the end.");

    /// <summary>The same rows, after their skip and take.</summary>
    public static RowSet Wrap(RowSet inner)
    {
        var nesting = new Nesting(inner, outputs => inner.Ordered(outputs));
        var outer = nesting._outer;
        outer.Element = inner.Element.Lift(nesting.Lift, outer);
        outer.Identity = [.. inner.Identity.Select(nesting.Lift)];
        outer.Order.AddRange(inner.FullOrder.Select(order => order with { Term = nesting.Lift(order.Term) }));
        return outer;
    }

    /// <summary>One row for each value of <paramref name="key"/>. Stores disagree on what may be computed beside a grouping, so all the rest is done above it.</summary>
    public static RowSet Group(RowSet inner, Operand key, bool keepsItems)
    {
        var translation = inner.Translation;
        List<Scalar> keys = [];
        var aggregates = keepsItems || inner.Order.Count > 0;
        var nesting = new Nesting(inner, outputs => new()
        {
            From = inner.From,
            Joins = inner.Joins,
            Where = Logic.Optional(inner.Condition),
            GroupBy = aggregates ? keys : [],
            IsDistinct = !aggregates,
            Outputs = outputs,
        });
        var outer = nesting._outer;
        var itemKey = Alternatives.Merge(key, inner);
        key = itemKey.Lift(AddKey, outer);
        if (keys.Count == 0)
        {
            // With a constant key there is one group, but none over no rows.
            outer.Where.Add(new Comparison(ComparisonOperator.Greater, nesting.Lift(new Aggregate(AggregateKind.Count, null, StoreType.Int64)), Logic.Integer(0)));
        }

        outer.Element = keepsItems ? new GroupOperand(key, itemKey, inner.Element, aggregate => nesting.Lift(OverItemsOnly(aggregate, inner))) : key;
        outer.Identity = [.. keys.Select(nesting.Lift)];
        outer.HasUniqueRows = true;
        outer.Order.AddRange(nesting.FirstOccurrence(inner, keys));
        outer.Order.AddRange(outer.Identity.Select(term => new Ordering(term)));
        return outer;

        Scalar AddKey(Scalar term)
        {
            if (term is Literal or Argument)
            {
                return term;
            }

            if (term.Type.Store == StoreType.Json)
            {
                throw translation.Refuse("JSON values cannot be compared. Leave that member out of the key or of the distinct value.");
            }

            keys.AddRange(keys.Contains(term) ? [] : [term]);
            return nesting.Lift(term);
        }
    }

    /// <summary>An aggregate is computed below the grouping, where the rows above it are out of sight.</summary>
    private static Scalar OverItemsOnly(Scalar aggregate, RowSet items)
    {
        var parts = TreeWalk.Parts(aggregate).ToList();
        HashSet<Source> visible = [items.From, .. items.Joins.Select(join => join.Source), .. parts.OfType<Source>()];
        return parts.TrueForAll(part => ((part as ColumnRef)?.Source ?? (part as OutputRef)?.Source) is not { } source || visible.Contains(source))
            ? aggregate
            : throw items.Translation.Refuse("A group's aggregate can read only the item and the group's Key, and not another aggregate. Get that with a query of its own.");
    }

    private Scalar Lift(Scalar value)
    {
        if (value is Literal or Argument)
        {
            return value;
        }

        var index = _outputs.IndexOf(value);
        if (index < 0)
        {
            index = _outputs.Count;
            _outputs.Add(value);
            _lifted.Add(new OutputRef(_outer.From, index, value.Type, value.IsNullable));
        }

        return _lifted[index];
    }

    /// <summary>LINQ gives groups in the order of their first items.</summary>
    private IEnumerable<Ordering> FirstOccurrence(RowSet inner, List<Scalar> keys)
    {
        var open = keys.ToHashSet();
        foreach (var (term, isDescending) in inner.Order.TakeWhile(_ => open.Count > 0))
        {
            if (keys.Contains(term))
            {
                open.Remove(term);
                yield return new(Lift(term), isDescending);
                continue;
            }

            if (term.IsNullable && !isDescending)
            {
                var nulls = new Aggregate(AggregateKind.Max, Logic.If(Logic.IsNull(term), Logic.Integer(1), Logic.Integer(0), StoreType.Int32), StoreType.Int32);
                yield return new(Lift(nulls), IsDescending: true);
            }

            yield return new(Lift(new Aggregate(isDescending ? AggregateKind.Max : AggregateKind.Min, term, term.Type)), isDescending);
        }
    }
}
