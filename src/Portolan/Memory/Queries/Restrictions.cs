using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>One value of a source compared with something that is known before its rows are read.</summary>
internal sealed record Restriction(int Position, ComparisonOperator Operator, Term Other, bool MatchesNull);

/// <summary>What a set of conditions says about single values of one source, in a form that an index can use.</summary>
internal sealed class Restrictions
{
    private readonly Source _source;

    public Restrictions(Source source, IEnumerable<Scalar> conditions, HashSet<int> unbound, Scope scope)
    {
        _source = source;
        foreach (var condition in conditions)
        {
            switch (condition)
            {
                case KeyMatch match:
                    Add(match.Left, ComparisonOperator.Equal, match.Right, matchesNull: false);
                    Add(match.Right, ComparisonOperator.Equal, match.Left, matchesNull: false);
                    break;
                case Comparison { Operator: not ComparisonOperator.NotEqual and var op } comparison:
                    Add(comparison.Left, op, comparison.Right, op == ComparisonOperator.Equal);
                    Add(comparison.Right, Mirror(op), comparison.Left, op == ComparisonOperator.Equal);
                    break;
                case InList list when PositionOf(list.Operand) is { } position:
                    Sets.TryAdd(position, list);
                    break;
                case InQuery { Operands: [var operand] } query when PositionOf(operand) is { } position:
                    Sets.TryAdd(position, query);
                    break;
            }
        }

        void Add(Scalar own, ComparisonOperator op, Scalar other, bool matchesNull)
        {
            if (PositionOf(own) is not { } position || scope.Compile(other) is var term && term.Reads.Overlaps(unbound))
            {
                return;
            }

            var kind = op switch
            {
                ComparisonOperator.Equal => Equal,
                ComparisonOperator.Greater or ComparisonOperator.GreaterOrEqual => Lower,
                _ => Upper,
            };
            if (!kind.ContainsKey(position) || term.Reads.Count > 0)
            {
                kind[position] = new(position, op, term, matchesNull);
            }
        }
    }

    // Each is by position in the row.
    public Dictionary<int, Restriction> Equal { get; } = [];

    public Dictionary<int, Restriction> Lower { get; } = [];

    public Dictionary<int, Restriction> Upper { get; } = [];

    public Dictionary<int, Condition> Sets { get; } = [];

    /// <summary>Where a scalar stands in the source's row, if it is simply one of its values.</summary>
    public int? PositionOf(Scalar scalar) => scalar switch
    {
        ColumnRef column when column.Source == _source => column.Column.Ordinal,
        OutputRef output when output.Source == _source => output.Index,
        _ => null,
    };

    private static ComparisonOperator Mirror(ComparisonOperator op) => op switch
    {
        ComparisonOperator.Less => ComparisonOperator.Greater,
        ComparisonOperator.LessOrEqual => ComparisonOperator.GreaterOrEqual,
        ComparisonOperator.Greater => ComparisonOperator.Less,
        ComparisonOperator.GreaterOrEqual => ComparisonOperator.LessOrEqual,
        _ => op,
    };
}
