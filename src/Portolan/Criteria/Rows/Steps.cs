using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The steps that a query and a relation's items share. Each gives the rows after it, which may be a new set over the old.</summary>
internal static class Steps
{
    /// <summary>The step of this call, or null if it is none.</summary>
    public static Func<RowSet, RowSet>? Find(Translation translation, Term call, Bindings? scope)
    {
        Func<RowSet, RowSet>? step = (call.Name, call.Operands) switch
        {
            (nameof(Enumerable.Where), [_, var test]) => rows => Where(rows, item => translation.Condition(translation.Apply(test, item, scope))),
            (nameof(Enumerable.Select), [_, var selector]) => rows => Select(rows, item => translation.Apply(selector, item, scope)),
            (nameof(Enumerable.SelectMany), [_, var selector]) => rows => SelectMany(Settle(rows), item => translation.Apply(selector, item, scope)),
            (nameof(Enumerable.OrderBy) or nameof(Enumerable.OrderByDescending) or nameof(Enumerable.ThenBy) or nameof(Enumerable.ThenByDescending), [_, var key]) =>
                rows => Sort(rows, call.Name, item => translation.Apply(key, item, scope)),
            (nameof(Enumerable.Order) or nameof(Enumerable.OrderDescending), [_]) => rows => Sort(rows, call.Name, item => item),
            (nameof(Enumerable.Skip), [_, var count]) => rows => Skip(rows, Count(translation, count, scope)),
            (nameof(Enumerable.Take), [_, var count]) => rows => Take(rows, Count(translation, count, scope)),
            (nameof(Enumerable.Distinct), [_]) => Distinct,
            (nameof(Enumerable.OfType), [_]) => rows => OfType(rows, call.Detail is string ? call.Type : call.Type.GenericTypeArguments[0]),
            _ => null,
        };
        return step is null ? null : rows => translation.Within(call, () => step(rows));
    }

    public static RowSet Where(RowSet rows, Func<Operand, Scalar> test)
    {
        rows = Settle(rows);
        rows.Where.Add(test(rows.Element));
        return rows;
    }

    public static RowSet Select(RowSet rows, Func<Operand, Operand> selector)
    {
        rows.Element = rows.IsDistinct ? throw rows.Translation.Refuse("Inside a lambda, Select cannot follow Distinct. Select first.") : selector(rows.Element);
        return rows;
    }

    /// <summary>Rows with no skip or take left to apply.</summary>
    public static RowSet Settle(RowSet rows) => rows.IsPaged ? Nesting.Wrap(rows) : rows;

    public static RowSet Skip(RowSet rows, Func<Inputs, long> count)
    {
        var (skip, take) = (rows.Skip, rows.Take);
        rows.Skip = skip is null ? count : inputs => skip(inputs) + count(inputs);
        rows.Take = take is null ? null : inputs => Math.Max(0, take(inputs) - count(inputs));
        return rows;
    }

    public static RowSet Take(RowSet rows, Func<Inputs, long> count)
    {
        rows.Take = rows.Take is { } take ? inputs => Math.Min(take(inputs), count(inputs)) : count;
        return rows;
    }

    public static Func<Inputs, long> Count(Translation translation, Term term, Bindings? scope) =>
        translation.Translate(term, scope) is CapturedOperand count && Reflected.IsInteger(count.Type)
            ? inputs => ObjectOrder.ToLong(count.Read(inputs)!) is >= 0 and var number ? number : throw Negative()
            : throw translation.Refuse("A count or position cannot come from a row. Compute it before the query.");

    public static QueryException Negative() => new("Skip and Take cannot be given a negative count. Pass 0 or more.");

    private static RowSet Sort(RowSet rows, string name, Func<Operand, Operand> key)
    {
        var continues = name.StartsWith(nameof(Enumerable.ThenBy), StringComparison.Ordinal);
        if (continues && (rows.SortEnd < 0 || rows.IsPaged))
        {
            throw rows.Translation.Refuse("ThenBy has no sort to go on from. Call OrderBy first, and Skip and Take afterwards.");
        }

        // As in LINQ, a new sort is stable: the one before it breaks its ties.
        rows = Settle(rows);
        var isDescending = name.EndsWith("Descending", StringComparison.Ordinal);
        var terms = SortTerms(rows.Translation, key(rows.Element)).Select(term => new Ordering(term, isDescending)).ToList();
        rows.Order.InsertRange(continues ? rows.SortEnd : 0, terms);
        rows.SortEnd = (continues ? rows.SortEnd : 0) + terms.Count;
        return rows;
    }

    private static IEnumerable<Scalar> SortTerms(Translation translation, Operand key) => RefOperand.Unwrap(key) switch
    {
        CapturedOperand => [],
        EntityOperand entity => entity.Key,
        RecordOperand record => record.Parts.SelectMany(part => SortTerms(translation, part.Value)),
        var value => StoredForms.Ordered(translation, translation.Scalar(value)).Scalar is var term and not (Literal or Argument) ? [term] : [],
    };

    private static RowSet SelectMany(RowSet rows, Func<Operand, Operand> selector)
    {
        var items = rows.IsDistinct ? null : (selector(rows.Element) as SequenceOperand)?.Open();
        rows.Flatten(items is null ? throw rows.Translation.Unsupported()
            : items is { IsPaged: false, IsDistinct: false } ? items
            : throw rows.Translation.Refuse("SelectMany cannot apply Skip, Take or Distinct to each list. Select the lists, and flatten the results."));
        return rows;
    }

    private static RowSet Distinct(RowSet rows)
    {
        rows = Settle(rows);
        if (rows.Correlation is null)
        {
            return Nesting.Group(rows, rows.Element, keepsItems: false);
        }

        // Lifting blanks the branch of a choice that a row does not take.
        var merged = Alternatives.Merge(rows.Element, rows);
        (rows.Element, rows.IsDistinct) = (merged == rows.Element ? merged : merged.Lift(value => value, rows), true);
        return rows;
    }

    private static RowSet OfType(RowSet rows, Type type)
    {
        var translation = rows.Translation;
        rows = Settle(rows);
        var item = RefOperand.Unwrap(rows.Element) as EntityOperand ?? throw translation.Refuse("OfType works on mapped objects. Call it before Select.");
        rows.Where.Add(item.Is(translation, type));
        rows.Element = item.As(item.Narrow(translation, type));
        return rows;
    }
}
