using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Querying;
using Portolan.Storage;

namespace Portolan;

/// <summary>
/// A query, which gives on every store what its lambdas give on a list of the objects. It is immutable: each step returns a new one,
/// and nothing runs until a result is asked for. A part that no store can run is a <see cref="QueryException"/>.
/// </summary>
/// <typeparam name="T">The type of its items.</typeparam>
public sealed class Query<T> : IQuery
{
    private readonly QueryState _state;

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(decimal))] // Building a lambda looks its operators up by name.
    internal Query(QueryState state) => _state = state;

    internal Query(SessionContext context, string? mapName)
        : this(new(context, QueryStep.Root(context.Model.Get(typeof(T), mapName).ClrType, mapName)))
    {
    }

    QueryState IQuery.State => _state;

    /// <summary>Keeps the items that meet a condition.</summary>
    public Query<T> Where(Expression<Func<T, bool>> predicate) => Then<T>(predicate);

    /// <summary>Keeps the items that satisfy a spec.</summary>
    public Query<T> Where(Spec<T> spec) => Then<T>(((ISpec?)spec)?.Node, parameter: nameof(spec));

    /// <summary>Sorts the items, nulls first. An earlier sort breaks ties, and the key ends every sort.</summary>
    public Query<T> OrderBy<TKey>(Expression<Func<T, TKey>> key) => Then<T>(key);

    /// <summary>Sorts the items from the greatest, nulls last.</summary>
    public Query<T> OrderByDescending<TKey>(Expression<Func<T, TKey>> key) => Then<T>(key);

    /// <summary>Breaks the ties of the sort so far.</summary>
    public Query<T> ThenBy<TKey>(Expression<Func<T, TKey>> key) => Then<T>(key);

    /// <summary>Breaks the ties of the sort so far, from the greatest.</summary>
    public Query<T> ThenByDescending<TKey>(Expression<Func<T, TKey>> key) => Then<T>(key);

    /// <summary>Passes over the first items; in key order if there is no sort.</summary>
    /// <exception cref="QueryException">The count is negative.</exception>
    public Query<T> Skip(int count) => Then<T>(count >= 0 ? (long)count : throw Steps.Negative());

    /// <summary>Keeps the first items; in key order if there is no sort.</summary>
    /// <exception cref="QueryException">The count is negative.</exception>
    public Query<T> Take(int count) => Then<T>(count >= 0 ? (long)count : throw Steps.Negative());

    /// <summary>Turns each item into a value, a record, a class or an anonymous type, reading only what that needs. Each nested list takes one more statement.</summary>
    public Query<TResult> Select<TResult>(Expression<Func<T, TResult>> selector) => Then<TResult>(selector);

    /// <summary>Puts the items of a list or relation in the place of the item that has them.</summary>
    public Query<TItem> SelectMany<TItem>(Expression<Func<T, IEnumerable<TItem>>> selector) => Then<TItem>(selector);

    /// <summary>Keeps one of each item. Items are equal if all that was selected for them is.</summary>
    public Query<T> Distinct() => new(_state.Then(nameof(Distinct), typeof(T), null));

    /// <summary>Groups the items, for a <see cref="Select"/> of each group's key and aggregates. A <c>Where</c> after it filters the groups.</summary>
    public Query<IGrouping<TKey, T>> GroupBy<TKey>(Expression<Func<T, TKey>> key) => Then<IGrouping<TKey, T>>(key);

    /// <summary>Keeps the objects of a derived class.</summary>
    public Query<TDerived> OfType<TDerived>()
        where TDerived : T => new(_state.Then(nameof(OfType), typeof(TDerived), null));

    /// <summary>
    /// Loads relations with the results, with one statement for each: <c>a => a.Tracks</c>, <c>t => t.Album.Value.Artist</c>, or
    /// <c>a => a.Albums.Select(al => al.Tracks)</c>.
    /// </summary>
    public Query<T> Include<TRelation>(Expression<Func<T, TRelation>> path) => Then<T>(path);

    /// <summary>Gives objects that the session does not track, so changes to them are never saved.</summary>
    public Query<T> ReadOnly() => new(_state with { IsReadOnly = true });

    /// <summary>Turns off a named filter, on the query's class, in its lambdas and in its includes. Soft delete's filter is <c>"deleted"</c>.</summary>
    public Query<T> IgnoreFilter(string name) => Then<T>(name);

    /// <summary>Lets the store's cache, if it has one, answer with rows up to this old. A write through Portolan outdates them sooner.</summary>
    /// <exception cref="QueryException">The time is not positive.</exception>
    public Query<T> Cached(TimeSpan timeToLive) => timeToLive > TimeSpan.Zero
        ? new(_state with { Reads = _state.Reads with { CacheFor = timeToLive } })
        : throw new QueryException("Cached needs a time to live above zero. Pass one, or leave Cached out.");

    /// <summary>Lets a read replica answer, which may lag. A session that has written stays on the primary.</summary>
    public Query<T> FromReplica() => new(_state with { Reads = _state.Reads with { FromReplica = true } });

    /// <summary>Locks the rows of the query's class until the transaction ends, and gives their current state. It needs a transaction.</summary>
    public Query<T> ForUpdate(LockWait wait = LockWait.Wait) => Then<T>(wait switch
    {
        LockWait.Wait => RowLock.Wait,
        LockWait.SkipLocked => RowLock.SkipLocked,
        LockWait.NoWait => RowLock.NoWait,
        _ => throw new ArgumentOutOfRangeException(nameof(wait)),
    });

    /// <summary>All the items. With no sort, their order is the store's.</summary>
    public Task<List<T>> ToListAsync(CancellationToken cancellationToken = default) => Reads.ListAsync<T>(_state, Goal.List, cancellationToken);

    /// <summary>The first item; by key if there is no sort.</summary>
    /// <exception cref="EntityNotFoundException">There is none.</exception>
    public Task<T> FirstAsync(CancellationToken cancellationToken = default) => One<T>(Goal.First, isRequired: true, cancellationToken);

    /// <summary>The first item, or the default if there is none.</summary>
    public Task<T?> FirstOrDefaultAsync(CancellationToken cancellationToken = default) => One<T?>(Goal.First, isRequired: false, cancellationToken);

    /// <summary>The only item.</summary>
    /// <exception cref="EntityNotFoundException">There is none.</exception>
    /// <exception cref="QueryException">There are several.</exception>
    public Task<T> SingleAsync(CancellationToken cancellationToken = default) => One<T>(Goal.Single, isRequired: true, cancellationToken);

    /// <summary>The only item, or the default if there is none.</summary>
    /// <exception cref="QueryException">There are several.</exception>
    public Task<T?> SingleOrDefaultAsync(CancellationToken cancellationToken = default) => One<T?>(Goal.Single, isRequired: false, cancellationToken);

    /// <summary>Whether there is any item.</summary>
    public Task<bool> AnyAsync(CancellationToken cancellationToken = default) => One<bool>(Goal.Any, isRequired: false, cancellationToken);

    /// <summary>The number of items.</summary>
    public Task<int> CountAsync(CancellationToken cancellationToken = default) => One<int>(Goal.Count, isRequired: true, cancellationToken);

    /// <summary>The sum of a number over the items, passing over nulls; 0 if there are none.</summary>
    public Task<TNumber> SumAsync<TNumber>(Expression<Func<T, TNumber>> selector, CancellationToken cancellationToken = default) =>
        Select(selector).One<TNumber>(Goal.Sum, isRequired: true, cancellationToken);

    /// <summary>The least value, passing over nulls. If there is none it is null, so select a nullable type where that can be.</summary>
    public Task<TValue?> MinAsync<TValue>(Expression<Func<T, TValue>> selector, CancellationToken cancellationToken = default) =>
        Select(selector).One<TValue?>(Goal.Min, isRequired: true, cancellationToken);

    /// <summary>The greatest value, passing over nulls. If there is none it is null, so select a nullable type where that can be.</summary>
    public Task<TValue?> MaxAsync<TValue>(Expression<Func<T, TValue>> selector, CancellationToken cancellationToken = default) =>
        Select(selector).One<TValue?>(Goal.Max, isRequired: true, cancellationToken);

    /// <summary>The average, to 12 places. Select a <c>decimal?</c> where there may be no items.</summary>
    public Task<decimal> AverageAsync(Expression<Func<T, decimal>> selector, CancellationToken cancellationToken = default) => Average<decimal>(selector, cancellationToken);

    /// <summary>The average, to 12 places, passing over nulls; null if there are no values.</summary>
    public Task<decimal?> AverageAsync(Expression<Func<T, decimal?>> selector, CancellationToken cancellationToken = default) => Average<decimal?>(selector, cancellationToken);

    /// <summary>The average. Select a nullable type where there may be no items.</summary>
    public Task<double> AverageAsync(Expression<Func<T, long>> selector, CancellationToken cancellationToken = default) => Average<double>(selector, cancellationToken);

    /// <summary>The average, passing over nulls; null if there are no values.</summary>
    public Task<double?> AverageAsync(Expression<Func<T, long?>> selector, CancellationToken cancellationToken = default) => Average<double?>(selector, cancellationToken);

    /// <inheritdoc cref="AverageAsync(Expression{Func{T, long}}, CancellationToken)" />
    public Task<double> AverageAsync(Expression<Func<T, double>> selector, CancellationToken cancellationToken = default) => Average<double>(selector, cancellationToken);

    /// <inheritdoc cref="AverageAsync(Expression{Func{T, long?}}, CancellationToken)" />
    public Task<double?> AverageAsync(Expression<Func<T, double?>> selector, CancellationToken cancellationToken = default) => Average<double?>(selector, cancellationToken);

    /// <summary>The items as they are read, in constant memory if the query is <see cref="ReadOnly"/> or selects no objects. The session stays usable meanwhile.</summary>
    public IAsyncEnumerable<T> StreamAsync(CancellationToken cancellationToken = default) => Streams.RunAsync<T>(_state, cancellationToken);

    /// <summary>One page, counted from 1, with the total of all pages.</summary>
    /// <exception cref="QueryException">The number or the size is below 1.</exception>
    public Task<Page<T>> ToPageAsync(int number, int size, CancellationToken cancellationToken = default) => Reads.PageAsync<T>(_state, number, size, cancellationToken);

    /// <summary>The items after a cursor. It costs the same at any depth, and rows that come and go never shift it.</summary>
    /// <param name="size">The most items to give.</param>
    /// <param name="after">The <see cref="Slice{T}.Next"/> of the slice before; null for the first.</param>
    /// <param name="cancellationToken">Cancels the read.</param>
    /// <exception cref="QueryException">The size is below 1, or the cursor is damaged or belongs to another sort.</exception>
    public Task<Slice<T>> ToSliceAsync(int size, string? after = null, CancellationToken cancellationToken = default) => Reads.SliceAsync<T>(_state, size, after, cancellationToken);

    /// <summary>Changes the matching rows now, without loading them, raises their versions, and gives their count.</summary>
    public Task<int> UpdateAsync(Action<Setter<T, T>> set, CancellationToken cancellationToken = default) =>
        SetWrites.RunAsync(_state, new(Goal.Update, typeof(T), null, Setter<T, T>.Collect(set)), cancellationToken);

    /// <summary>Deletes the matching rows now, with what they own and their link rows, and gives their count. Under soft delete it marks them instead.</summary>
    public Task<int> DeleteAsync(CancellationToken cancellationToken = default) => SetWrites.RunAsync(_state, new(Goal.Delete, typeof(T)), cancellationToken);

    /// <summary>Inserts a <typeparamref name="TTarget"/> for each item now, in one statement, and gives their count.</summary>
    /// <param name="set">Its members. The rest take their column's default, or else null or zero.</param>
    /// <param name="mapName">The name of a second map of <typeparamref name="TTarget"/>.</param>
    /// <param name="cancellationToken">Cancels the write.</param>
    public Task<int> InsertIntoAsync<TTarget>(Action<Setter<T, TTarget>> set, string? mapName = null, CancellationToken cancellationToken = default)
        where TTarget : class => SetWrites.RunAsync(_state, new(Goal.Insert, typeof(TTarget), mapName, Setter<T, TTarget>.Collect(set)), cancellationToken);

    /// <summary>What the store runs for <see cref="ToListAsync"/>, without the values; or why it cannot.</summary>
    public override string ToString()
    {
        try
        {
            var plan = _state.Plan<ReadPlan>(new(Goal.List, typeof(T)), out _);
            return string.Join(";\n", plan.Result.ListSelects.Prepend(plan.Select).Select(_state.Context!.Runtime.Store.Describe));
        }
        catch (QueryException error)
        {
            return error.Message;
        }
    }

    object IQuery.With(QueryState state) => new Query<T>(state);

    private Query<TNext> Then<TNext>(object? argument, [CallerMemberName] string step = "", [CallerArgumentExpression(nameof(argument))] string parameter = "") =>
        new(_state.Then(step, typeof(TNext), argument ?? throw new ArgumentNullException(parameter)));

    private Task<TResult> One<TResult>(Goal goal, bool isRequired, CancellationToken cancellationToken) => Reads.OneAsync<TResult>(_state, goal, isRequired, cancellationToken)!;

    private Task<TResult> Average<TResult>(LambdaExpression selector, CancellationToken cancellationToken) =>
        Then<TResult>(selector, nameof(Select)).One<TResult>(Goal.Average, isRequired: true, cancellationToken);
}
