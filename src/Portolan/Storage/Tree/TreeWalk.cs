namespace Portolan.Storage;

/// <summary>Lists the parts of a statement.</summary>
internal static class TreeWalk
{
    /// <summary>The statement or scalar itself, and every statement, source and scalar inside it. A source comes where it is declared.</summary>
    public static IEnumerable<object> Parts(object root)
    {
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        Stack<object?> waiting = new([root]);
        while (waiting.TryPop(out var part))
        {
            if (part is not null && seen.Add(part))
            {
                yield return part;
                foreach (var child in Children(part))
                {
                    waiting.Push(child);
                }
            }
        }
    }

    /// <summary>The conditions that must all hold for this one to.</summary>
    public static IEnumerable<Scalar> Conjuncts(Scalar? condition) => condition switch
    {
        null => [],
        Logical logical when logical.IsAnd || logical.Terms.Count == 1 => logical.Terms.SelectMany(Conjuncts),
        _ => [condition],
    };

    private static IEnumerable<object?> Children(object part) => part switch
    {
        Select q => [q.From, .. q.Joins.Select(j => j.Source), .. q.Joins.Select(j => j.On), q.Where, .. q.GroupBy, .. q.Outputs, .. q.OrderBy.Select(o => o.Term)],
        UpdateRows update => [update.Target, update.Where, .. update.Assignments.Select(a => a.Value)],
        DeleteRows delete => [delete.Target, delete.Where],
        InsertRows insert => [insert.Query],
        QuerySource source => [source.Query],
        Arithmetic arithmetic => [arithmetic.Left, arithmetic.Right],
        Cast cast => [cast.Operand],
        Coalesce coalesce => [coalesce.First, coalesce.Second],
        Choice choice => [choice.Otherwise, .. choice.Branches.Select(b => b.When), .. choice.Branches.Select(b => b.Then)],
        Subquery subquery => [subquery.Query],
        Aggregate aggregate => [aggregate.Operand],
        Call call => call.Operands,
        Comparison comparison => [comparison.Left, comparison.Right],
        KeyMatch match => [match.Left, match.Right],
        Logical logical => logical.Terms,
        Not not => [not.Operand],
        IsNull isNull => [isNull.Operand],
        InList list => [list.Operand],
        InQuery query => [query.Query, .. query.Operands],
        Exists exists => [exists.Query],
        TextMatch match => [match.Text, match.Part],
        _ => [],
    };
}
