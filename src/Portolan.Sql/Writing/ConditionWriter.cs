namespace Portolan.Sql;

/// <summary>
/// Writes conditions. In a filter, and under AND and OR, SQL's null does what false does, so tests stay plain and indexes serve
/// them. Only a negation or a value has to turn null into false.
/// </summary>
internal sealed class ConditionWriter(SqlScope scope)
{
    // Servers parse a run of terms into a chain as deep as it is long, so long runs become a tree with this many branches.
    private const int Branches = 16;

    private readonly Dialect _dialect = scope.Dialect;

    /// <summary>SQL that is true exactly when the condition holds, and otherwise false or null.</summary>
    public string Write(Scalar node) => Test(node).Sql;

    /// <summary>SQL that is true or false.</summary>
    public string AsValue(Condition node) => Test(node) is var test && test.MayBeNull ? $"(({test.Sql}) IS TRUE)" : $"({test.Sql})";

    private static Written Negate(Written test) => new(test.MayBeNull ? $"({test.Sql}) IS NOT TRUE" : $"NOT ({test.Sql})", false);

    private static List<Scalar> Flatten(Logical root)
    {
        List<Scalar> terms = [];
        var pending = new Stack<Scalar>([root]);
        while (pending.TryPop(out var node))
        {
            if (node is Logical logical && (logical.IsAnd == root.IsAnd || logical.Terms.Count == 1))
            {
                for (var i = logical.Terms.Count - 1; i >= 0; i--)
                {
                    pending.Push(logical.Terms[i]);
                }
            }
            else
            {
                terms.Add(node);
            }
        }

        return terms;
    }

    private Written Test(Scalar node) => node switch
    {
        Comparison comparison => Compare(comparison.Operator, comparison.Left, comparison.Right),
        KeyMatch match => new(_dialect.KeyMatch(Value(match.Left), Value(match.Right)), match.Left.IsNullable || match.Right.IsNullable),
        Logical logical => Combine(logical),
        Not { Operand: Not inner } => Test(inner.Operand),
        Not { Operand: IsNull test } => NullTest(test.Operand, "IS NOT NULL"),
        Not { Operand: Comparison { Operator: ComparisonOperator.Equal } test } => Compare(ComparisonOperator.NotEqual, test.Left, test.Right),
        Not { Operand: Comparison { Operator: ComparisonOperator.NotEqual } test } => Compare(ComparisonOperator.Equal, test.Left, test.Right),
        Not not => Negate(Test(not.Operand)),
        IsNull test => NullTest(test.Operand, "IS NULL"),
        InList test => new(_dialect.InList(Value(test.Operand), test.Argument, scope), test.Operand.IsNullable),
        InQuery test => new(_dialect.InQuery([.. test.Operands.Select(Value)], test.Query, scope), false),
        Exists test => new($"EXISTS ({scope.Selects.Write(test.Query)})", false),
        TextMatch match => new(_dialect.TextMatch(match.Kind, Value(match.Text), Value(match.Part)), match.Text.IsNullable || match.Part.IsNullable),
        _ => new(Value(node).Sql, node.IsNullable),
    };

    private Operand Value(Scalar node) => scope.Scalars.Write(node);

    private Written NullTest(Scalar node, string test) => new($"{Value(node).Bare} {test}", false);

    private Written Compare(ComparisonOperator op, Scalar left, Scalar right)
    {
        if (left is Literal { IsNullable: true } || right is Literal { IsNullable: true })
        {
            var other = left is Literal { IsNullable: true } ? right : left;
            return op switch
            {
                ComparisonOperator.Equal => NullTest(other, "IS NULL"),
                ComparisonOperator.NotEqual => NullTest(other, "IS NOT NULL"),
                _ => Test(Literal.False),
            };
        }

        var mayBeNull = left.IsNullable || right.IsNullable;
        return op switch
        {
            ComparisonOperator.NotEqual when mayBeNull => Negate(Compare(ComparisonOperator.Equal, left, right)),
            ComparisonOperator.Equal when left.IsNullable && right.IsNullable => new(_dialect.EqualOrBothNull(Value(left), Value(right)), true),
            _ => new(_dialect.Compare(op, Value(left), Value(right)), mayBeNull),
        };
    }

    private Written Combine(Logical node)
    {
        var terms = Flatten(node);
        var tests = terms.Count > Branches ? Fold(terms, node.IsAnd) : [];
        tests.AddRange(terms.Select(Test));
        if (tests.Count == 0)
        {
            return Test(node.IsAnd ? Literal.True : Literal.False);
        }

        var separator = node.IsAnd ? " AND " : " OR ";
        var parts = tests.ConvertAll(t => t.Sql);
        while (parts.Count > Branches)
        {
            // A planner weighs each term of an AND against the others, so past a point they are hidden from it.
            var suffix = node.IsAnd && parts.Count > Branches * Branches ? " IS TRUE" : "";
            parts = [.. parts.Chunk(Branches).Select(chunk => $"({string.Join(separator, chunk)}){suffix}")];
        }

        var sql = string.Join(separator, parts);
        return new(node.IsAnd ? sql : $"({sql})", tests.Exists(t => t.MayBeNull));
    }

    // Takes out of the terms those that test one column against many constants, and gives one IN for each such column.
    private List<Written> Fold(List<Scalar> terms, bool isAnd)
    {
        var op = isAnd ? ComparisonOperator.NotEqual : ComparisonOperator.Equal;
        var groups = terms.OfType<Comparison>()
            .Where(c => c.Operator == op && c.Left is ColumnRef && c.Right is Argument or Literal && !c.Right.IsNullable)
            .GroupBy(c => (((ColumnRef)c.Left).Source, ((ColumnRef)c.Left).Column));
        List<Written> tests = [];
        HashSet<Scalar> folded = [];
        foreach (var group in groups)
        {
            var column = group.First().Left;
            if (group.Skip(1).Any() && _dialect.InValues(Value(column), [.. group.Select(c => Value(c.Right))]) is { } sql)
            {
                tests.Add(isAnd ? Negate(new(sql, column.IsNullable)) : new(sql, column.IsNullable));
                folded.UnionWith(group);
            }
        }

        terms.RemoveAll(folded.Contains);
        return tests;
    }

    private readonly record struct Written(string Sql, bool MayBeNull);
}
