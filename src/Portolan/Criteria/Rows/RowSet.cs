using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>A select while it is built. Selects made from it share its joins, so they also get those that are added later.</summary>
internal sealed class RowSet(Translation translation, Source from)
{
    public Translation Translation => translation;

    public Source From => from;

    public List<Join> Joins { get; private set; } = [];

    public List<Scalar> Where { get; } = [];

    /// <summary>What each row stands for.</summary>
    public Operand Element { get; set; } = null!;

    /// <summary>The sort that was asked for.</summary>
    public List<Ordering> Order { get; } = [];

    /// <summary>Where a ThenBy goes; -1 if there is no sort to go on from.</summary>
    public int SortEnd { get; set; } = -1;

    /// <summary>Values that tell its rows apart, and so end every sort.</summary>
    public Scalar[] Identity { get; set; } = [];

    /// <summary>False where rows may be equal in their whole identity, as in a view with no key.</summary>
    public bool HasUniqueRows { get; set; } = true;

    public Func<Inputs, long>? Skip { get; set; }

    public Func<Inputs, long>? Take { get; set; }

    public bool IsPaged => Skip is not null || Take is not null;

    /// <summary>For the items of a relation: the values that name their owner, and the owner's key.</summary>
    public (Scalar[] Own, Scalar[] Owner)? Correlation { get; set; }

    /// <summary>For the items of a relation: the rows of their owner.</summary>
    public RowSet? Outer { get; set; }

    /// <summary>For the items of a relation, which cannot become a source of their own: equal elements count once.</summary>
    public bool IsDistinct { get; set; }

    /// <summary>The target of an update or delete has no joins, so it follows references by subqueries.</summary>
    public bool ForbidsJoins { get; init; }

    /// <summary>The row of a column's formula, which can reach no other.</summary>
    public bool IsFormula { get; init; }

    public IReadOnlyList<Ordering> FullOrder => [.. Order.Concat(Identity.Select(term => new Ordering(term))).DistinctBy(o => o.Term)];

    public Scalar Condition => Logic.And(Correlation is var (own, owner) ? [Logic.KeysMatch(own, owner), .. Where] : Where);

    /// <summary>Every row of a class's hierarchy, with no tenant or filter applied.</summary>
    public static RowSet Over(Translation translation, EntityModel entity, bool forbidsJoins = false)
    {
        var source = new TableSource(entity.Layout.Table);
        var rows = new RowSet(translation, source) { ForbidsJoins = forbidsJoins };
        rows.Hold(entity, Row.Of(entity.Layout, source, rows, isOptional: false));
        return rows;
    }

    public static QueryException OwnRowOnly() => new("A formula can read only the columns of its own row. Compute the rest in a query's Select.");

    public void Hold(EntityModel entity, Row row)
    {
        Element = new EntityOperand(entity, row);
        HasUniqueRows = row.Key.Length > 0;
        Identity = HasUniqueRows ? row.Key : [.. entity.Layout.Slots.Select(slot => row[slot]).Where(value => value.Type.Store != StoreType.Json)];
    }

    /// <summary>The row that a key leads to, if this session may see it. The join is optional, so that it never changes which rows come back.</summary>
    public Row Follow(RowLayout layout, Scalar[] key)
    {
        if (ForbidsJoins)
        {
            var inner = Over(translation, layout.Root);
            var found = ((EntityOperand)inner.Element).Row;
            inner.Where.AddRange(Logic.KeysMatch(found.Key, key), Visibility.Tenant(found));
            return new(layout, this, slot => new Subquery(inner.Select([found[slot]]), isNullable: true));
        }

        // The join's own condition cannot read a table that is joined after it.
        var source = new TableSource(layout.Table);
        var alone = Row.Of(layout, source, new(translation, source) { ForbidsJoins = true }, isOptional: false);
        Joins.Add(new(source, Logic.And(Logic.KeysMatch(alone.Key, key), Visibility.Tenant(alone)), IsOptional: true));
        return Row.Of(layout, source, this, isOptional: true);
    }

    /// <summary>The columns of another table of the object with this key.</summary>
    public Func<Column, Scalar> Follow(TablePart part, Scalar[] key)
    {
        var source = new TableSource(part.Table);
        var match = Logic.KeysMatch(part.Key.Select(column => source[column]), key);
        if (ForbidsJoins)
        {
            return column => new Subquery(new() { From = source, Where = match, Outputs = [source[column]] }, isNullable: true);
        }

        Joins.Add(new(source, match, IsOptional: true));
        return column => new ColumnRef(source, column, isNullable: true);
    }

    /// <summary>Its rows in no order, with no skip or take.</summary>
    public Select Select(IReadOnlyList<Scalar> outputs) => new() { From = from, Joins = Joins, Where = Logic.Optional(Condition), Outputs = outputs };

    /// <summary>Its rows in order, if an order or a part of them was asked for. <paramref name="limit"/> is a take that the code itself fixes.</summary>
    public Select Ordered(IReadOnlyList<Scalar> outputs, int? limit = null, RowLock rowLock = RowLock.None) => new()
    {
        From = from,
        Joins = Joins,
        Where = Logic.Optional(Condition),
        Outputs = outputs,
        OrderBy = Order.Count > 0 || IsPaged || limit is not null ? FullOrder : [],
        Skip = Skip is { } skip ? Count(skip) : null,
        Take = Take is { } take ? Count(inputs => Math.Min(take(inputs), limit ?? long.MaxValue)) : limit is { } most ? Logic.Integer(most) : null,
        Lock = rowLock,
    };

    /// <summary>The joins that add these items of a relation to another select, and what is left for its condition.</summary>
    public (Join[] Joins, Scalar Where) Attach(Scalar[] own, Scalar[] owner)
    {
        var match = Logic.KeysMatch(own, owner);
        var isDirect = Array.TrueForAll(own, value => value is ColumnRef column && column.Source == from);
        return ([new(from, isDirect ? match : Literal.True, IsOptional: false), .. Joins], Logic.And(isDirect ? Where : [match, .. Where]));
    }

    /// <summary>Puts the items of a relation in the place of the rows that own them.</summary>
    public void Flatten(RowSet items)
    {
        var (joins, where) = items.Attach(items.Correlation!.Value.Own, items.Correlation.Value.Owner);
        var order = Order.Count + items.Order.Count == 0 ? [] : FullOrder.Concat(items.Order).ToList();
        Joins.AddRange(joins);
        Where.Add(where);
        Order.Clear();
        Order.AddRange(order);
        (items.Joins, Element, Identity, SortEnd) = (Joins, items.Element, [.. Identity, .. items.Identity], -1);
    }

    private Argument Count(Func<Inputs, long> count) => translation.Arguments.Add(StoreType.Int64, isNullable: false, inputs => Value.Of(count(inputs)));
}
