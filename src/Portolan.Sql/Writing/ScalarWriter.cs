using System.Runtime.CompilerServices;

namespace Portolan.Sql;

/// <summary>Writes expressions as values.</summary>
internal sealed class ScalarWriter(SqlScope scope)
{
    private readonly Dialect _dialect = scope.Dialect;
    private Dictionary<Scalar, string> _groupKeys = [];

    public Operand Write(Scalar node)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new QueryException("This query is nested too deeply to be written as SQL. Flatten it, or split it into several.");
        }

        return _groupKeys.TryGetValue(node, out var key) ? new Operand(node, key)
            : node is ColumnRef reference ? Column(reference)
            : new Operand(node, Text(node));
    }

    /// <summary>Has a grouped read's keys spelled as its GROUP BY spells them, and gives what <see cref="Restore"/> needs to end that.</summary>
    public Dictionary<Scalar, string> Respell(IEnumerable<KeyValuePair<Scalar, string>> keys)
    {
        var before = _groupKeys;
        _groupKeys = new(before);
        foreach (var (node, sql) in keys)
        {
            _groupKeys[node] = _dialect.GroupedValue(sql);
        }

        return before;
    }

    public void Restore(Dictionary<Scalar, string> keys) => _groupKeys = keys;

    private Operand Column(ColumnRef node)
    {
        var (column, alias) = (node.Column, scope.Alias(node.Source));
        if (_dialect.Inlines(column))
        {
            scope.Name(column.Table.Self, alias);
            var formula = Write(column.Formula!).Sql;
            return new Operand(node, node.IsNullable && column.Table.Key is [var key, ..]
                ? $"CASE WHEN {Write(node.Source[key]).Stored} IS NOT NULL THEN {formula} END"
                : formula);
        }

        var stored = alias.Length == 0 ? scope.Name(column) : $"{alias}.{scope.Name(column)}";
        return new Operand(node, _dialect.Read(column, stored), stored);
    }

    private string Text(Scalar node) => node switch
    {
        Argument argument => scope.Parameter(new SqlSlot(argument.Index, argument.Type.Store)),
        Literal literal => _dialect.Literal(literal.Value, literal.Type),
        OutputRef output => $"{scope.Alias(output.Source)}.c{output.Index}",
        Condition condition => scope.Conditions.AsValue(condition),
        Arithmetic arithmetic => _dialect.Arithmetic(arithmetic, Write(arithmetic.Left), Write(arithmetic.Right)),
        Cast cast => _dialect.Cast(Write(cast.Operand), cast.Type),
        Call call => _dialect.Call(call, [.. call.Operands.Select(Write)]),
        Coalesce coalesce => $"coalesce({Branch(coalesce.First, node)}, {Branch(coalesce.Second, node)})",
        Choice { Branches.Count: 0 } choice => Branch(choice.Otherwise, node),
        Choice choice => $"CASE{string.Concat(choice.Branches.Select(b => $" WHEN {scope.Conditions.Write(b.When)} THEN {Branch(b.Then, node)}"))} ELSE {Branch(choice.Otherwise, node)} END",
        Subquery subquery => $"({scope.Selects.Write(subquery.Query)})",
        Aggregate aggregate => _dialect.Aggregate(aggregate, aggregate.Operand is null ? null : Ungrouped(aggregate.Operand)),
        _ => throw new ArgumentException($"{node.GetType().Name} is not part of the query tree.", nameof(node)),
    };

    // Inside an aggregate a key is a row's value again.
    private Operand Ungrouped(Scalar node)
    {
        (var keys, _groupKeys) = (_groupKeys, []);
        var value = Write(node);
        _groupKeys = keys;
        return value;
    }

    private string Branch(Scalar branch, Scalar whole) => _dialect.Branch(Write(branch), whole.Type);
}
