using Portolan.Mappers;

namespace Portolan;

/// <summary>
/// A read for a mapper. Before it gives a row, the mapper says which parts its source answers. A query with a part left over is a
/// <see cref="QueryException"/>, unless the mapper calls <see cref="EvaluateRestInMemory"/>.
/// </summary>
public sealed class MapperQuery
{
    private readonly Func<DataSession> _session;
    private readonly Narrowing _narrowing;
    private bool _allowsMemory;
    private bool _isSorted;

    internal MapperQuery(string table, Narrowing narrowing, IReadOnlyList<Criterion> criteria, IReadOnlyList<(string, bool)> order, Func<DataSession> session, bool isWhole) =>
        (Table, _narrowing, Criteria, Order, _session, IsCount) = (table, narrowing, criteria, order, session, isWhole && narrowing.IsCount);

    /// <summary>The table that the map names, for a mapper that serves several.</summary>
    public string Table { get; }

    /// <summary>The conditions that test one column against values. All of them hold; the query may have others too.</summary>
    public IReadOnlyList<Criterion> Criteria { get; }

    /// <summary>The sort, where it is by plain columns; otherwise empty. Nulls come first.</summary>
    public IReadOnlyList<(string Column, bool Descending)> Order { get; }

    /// <summary>Whether the query asks only how many rows meet <see cref="Criteria"/>.</summary>
    public bool IsCount { get; }

    /// <summary>A session on the caller's connection and in its transaction, for raw SQL. It needs <see cref="IDataMapper.UsesSession"/>.</summary>
    public DataSession Session => _session();

    internal long? Count { get; private set; }

    /// <summary>Whether the rows come in the order of the result, so that reading can stop at the end of a page.</summary>
    internal bool IsInOrder => _isSorted || !_narrowing.IsSorted;

    /// <summary>Gives the values of a criterion, and notes that the source answers it. Null if the query has no such criterion left.</summary>
    public IReadOnlyList<object?>? Answer(string column, CriterionOperator comparison = CriterionOperator.In)
    {
        var criterion = Criteria.FirstOrDefault(c => !c.IsAnswered && c.Operator == comparison && string.Equals(c.Column, column, StringComparison.OrdinalIgnoreCase));
        criterion?.IsAnswered = true;
        return criterion?.Values;
    }

    /// <summary>Notes that the rows come in <see cref="Order"/>. No more of them are then asked for than a page needs.</summary>
    public void AnswerOrder() => _isSorted = Order.Count > 0;

    /// <summary>Gives the result of a count, in place of rows.</summary>
    /// <exception cref="InvalidOperationException">The query is no count, or has a criterion that is not answered.</exception>
    public void AnswerCount(long count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Count = IsCount && Criteria.All(c => c.IsAnswered)
            ? count
            : throw new InvalidOperationException("Only a count whose criteria are all answered can be answered with a number. Check IsCount and Criteria first, or give the rows.");
    }

    /// <summary>Lets Portolan filter, sort and count whatever the source does not, at the cost of fetching the rows.</summary>
    public void EvaluateRestInMemory() => _allowsMemory = true;

    /// <summary>The part that nobody has agreed to answer; null if there is none.</summary>
    internal string? Unanswered() => _allowsMemory || Count is not null ? null
        : Criteria.FirstOrDefault(c => !c.IsAnswered) is { } criterion ? $"the criterion {criterion.Column} {criterion.Operator}"
        : _narrowing.HasOtherConditions ? "a condition that is no plain criterion"
        : _narrowing.IsSummary ? "a count, a sum or a grouping"
        : _narrowing.IsPaged && !IsInOrder ? "the order of a page"
        : null;
}
