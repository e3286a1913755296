using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Mappers;

/// <summary>A test of one column against values that are known before any row is read.</summary>
internal sealed record Limit(Column Column, CriterionOperator Operator, Func<Frame, IEnumerable<Value>> Values);

/// <summary>What a query asks of one of its tables, in the terms that a mapper is shown.</summary>
internal sealed class Narrowing
{
    private readonly TableSource _source;
    private readonly FrameShape _shape = new();
    private readonly Scope _scope;
    private readonly List<Memory.Evaluator> _tests = [];
    private readonly Memory.Evaluator[] _window;

    public Narrowing(Select query, TableSource source)
    {
        (_source, _scope) = (source, new(_shape));
        _scope.Declare(source);
        foreach (var condition in query.Joins.Select(j => j.On).Append(query.Where).SelectMany(TreeWalk.Conjuncts))
        {
            var sources = SourcesOf(condition);
            if (sources.SetEquals([source]))
            {
                _tests.Add(_scope.Evaluator(condition));
            }

            if (ToLimit(condition) is { } limit)
            {
                Limits.Add(limit);
            }
            else if (Pair(condition, (own, other) => other is ColumnRef key && key.Source != source ? new { Own = own, Other = key.Column } : null) is { } join)
            {
                Joins.Add((join.Own, join.Other));
            }
            else
            {
                HasOtherConditions |= sources.Contains(source);
            }
        }

        var isPlain = query is { Joins.Count: 0, GroupBy.Count: 0, IsDistinct: false };
        IsSummary = query.GroupBy.Count > 0 || query.Outputs.SelectMany(TreeWalk.Parts).Any(part => part is Aggregate);
        IsCount = isPlain && !HasOtherConditions && query is { Outputs: [Aggregate { Kind: AggregateKind.Count, Operand: null }], Skip: null, Take: null };
        (IsSorted, IsPaged) = (query.OrderBy.Count > 0, query.Take is not null);
        Order = isPlain && query.OrderBy.All(o => ColumnOf(o.Term) is not null) ? [.. query.OrderBy.Select(o => (ColumnOf(o.Term)!, o.IsDescending))] : [];
        _window = isPlain && IsPaged && !IsSummary ? [.. new[] { query.Skip, query.Take }.OfType<Scalar>().Select(_scope.Evaluator)] : [];
    }

    public List<Limit> Limits { get; } = [];

    /// <summary>Its columns that must equal a column of another table.</summary>
    public List<(Column Own, Column Other)> Joins { get; } = [];

    public (Column Column, bool IsDescending)[] Order { get; }

    public bool HasOtherConditions { get; }

    public bool IsSummary { get; }

    public bool IsCount { get; }

    public bool IsSorted { get; }

    public bool IsPaged { get; }

    public Frame Begin(Value[] arguments) => new(_shape, Snapshot.Empty, arguments, TimeProvider.System);

    /// <summary>Whether a row meets the conditions that read no other source.</summary>
    public bool Accepts(Frame frame, Value[] row)
    {
        frame.Rows[0] = row;
        return _tests.TrueForAll(test => test(frame).Boolean);
    }

    /// <summary>How many accepted rows, in order, are enough for the result.</summary>
    public long Enough(Frame frame) => _window.Length == 0 ? long.MaxValue : _window.Sum(part => Math.Min(part(frame).Integer, int.MaxValue));

    private static HashSet<Source> SourcesOf(Scalar scalar) =>
        [.. TreeWalk.Parts(scalar).Select(part => part switch { ColumnRef column => column.Source, OutputRef output => output.Source, _ => part as Source }).OfType<Source>()];

    private static CriterionOperator Operator(ComparisonOperator op, bool isMirrored) => op switch
    {
        ComparisonOperator.Equal => CriterionOperator.In,
        ComparisonOperator.NotEqual => CriterionOperator.NotEqual,
        ComparisonOperator.Less => isMirrored ? CriterionOperator.Greater : CriterionOperator.Less,
        ComparisonOperator.LessOrEqual => isMirrored ? CriterionOperator.GreaterOrEqual : CriterionOperator.LessOrEqual,
        ComparisonOperator.Greater => isMirrored ? CriterionOperator.Less : CriterionOperator.Greater,
        _ => isMirrored ? CriterionOperator.LessOrEqual : CriterionOperator.GreaterOrEqual,
    };

    private Column? ColumnOf(Scalar scalar) => scalar is ColumnRef column && column.Source == _source ? column.Column : null;

    private T? Pair<T>(Scalar condition, Func<Column, Scalar, T?> read)
        where T : class => condition is not KeyMatch match ? null
        : ColumnOf(match.Left) is { } left ? read(left, match.Right)
        : ColumnOf(match.Right) is { } right ? read(right, match.Left)
        : null;

    private Limit? ToLimit(Scalar condition) => condition switch
    {
        ColumnRef flag => Fixed(flag, CriterionOperator.In, Literal.True),
        Not { Operand: ColumnRef flag } => Fixed(flag, CriterionOperator.In, Literal.False),
        IsNull test => Fixed(test.Operand, CriterionOperator.In, new Literal(default, test.Operand.Type)),
        Not { Operand: IsNull test } => Fixed(test.Operand, CriterionOperator.NotEqual, new Literal(default, test.Operand.Type)),
        Comparison c => Fixed(c.Left, Operator(c.Operator, isMirrored: false), c.Right) ?? Fixed(c.Right, Operator(c.Operator, isMirrored: true), c.Left),
        TextMatch { Kind: TextMatchKind.Contains } match => Fixed(match.Text, CriterionOperator.Contains, match.Part),
        TextMatch { Kind: TextMatchKind.StartsWith } match => Fixed(match.Text, CriterionOperator.StartsWith, match.Part),
        TextMatch { Kind: TextMatchKind.EndsWith } match => Fixed(match.Text, CriterionOperator.EndsWith, match.Part),
        InList list when ColumnOf(list.Operand) is { } column => new(column, CriterionOperator.In, frame => frame.Arguments[list.Argument].List),
        Logical { IsAnd: false } any => Union([.. any.Terms.Select(ToLimit)]),
        _ => Pair(condition, (own, other) => other is OutputRef { Source: ListSource list, Index: > 0 } item
            ? new Limit(own, CriterionOperator.In, frame => frame.Arguments[list.Argument].List.Select(key => list.Types.Count > 1 ? key.List[item.Index - 1] : key))
            : Fixed(_source[own], CriterionOperator.In, other)),
    };

    private static Limit? Union(Limit?[] limits) => limits is [{ } first, ..] && Array.TrueForAll(limits, l => l is { Operator: CriterionOperator.In } && l.Column == first.Column)
        ? first with { Values = frame => limits.SelectMany(l => l!.Values(frame)) }
        : null;

    private Limit? Fixed(Scalar own, CriterionOperator op, Scalar other)
    {
        if (ColumnOf(own) is not { } column || SourcesOf(other).Count > 0)
        {
            return null;
        }

        // Only equality holds of a null, so any other comparison with one leaves no value that could match.
        var evaluate = _scope.Evaluator(other);
        return new(column, op, frame => evaluate(frame) is var value && (!value.IsNull || op is CriterionOperator.In or CriterionOperator.NotEqual) ? [value] : []);
    }
}
