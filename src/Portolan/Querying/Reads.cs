using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Storage;

namespace Portolan.Querying;

/// <summary>Runs the queries that give their results all at once.</summary>
internal static class Reads
{
    public static async Task<List<T>> ListAsync<T>(QueryState query, Goal goal, CancellationToken cancellationToken)
    {
        var plan = query.Plan<ReadPlan>(new(goal, typeof(T)), out var inputs);
        var arguments = plan.Arguments.Bind(inputs);
        using var pass = query.Context!.Gate.Enter();
        var load = new Load(query.Context, query.Options(plan));
        return plan.Entity is { } entity
            ? await load.ListAsync<T>(entity, plan.Select, arguments, cancellationToken).ConfigureAwait(false)
            : await ReadAsync<T>(plan, plan.Select, load, inputs, arguments, null, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The first or only result.</summary>
    public static async Task<T?> OneAsync<T>(QueryState query, Goal goal, bool isRequired, CancellationToken cancellationToken) =>
        await ListAsync<T>(query, goal, cancellationToken).ConfigureAwait(false) switch
        {
            [var only] => only,
            [] => isRequired ? throw new EntityNotFoundException($"The query found no {typeof(T).Name}. Use {goal}OrDefaultAsync where there may be none.") : default,
            _ => throw new QueryException($"The query found more than one {typeof(T).Name}, where one was expected. Narrow it, or use FirstAsync."),
        };

    public static async Task<Page<T>> PageAsync<T>(QueryState query, int number, int size, CancellationToken cancellationToken)
    {
        if (number < 1 || size < 1)
        {
            throw new QueryException($"There is no page {number} of size {size}. Pages count from 1, and hold at least 1 item.");
        }

        var skipped = (number - 1L) * size;
        var page = query.Then(nameof(Enumerable.Skip), typeof(T), skipped).Then(nameof(Enumerable.Take), typeof(T), (long)size);
        var items = await ListAsync<T>(page, Goal.List, cancellationToken).ConfigureAwait(false);

        // A page that is not full is the last, unless it lies past the end.
        var isLast = items.Count < size && (items.Count > 0 || number == 1);
        return new(items, isLast ? checked((int)(skipped + items.Count)) : await OneAsync<int>(query, Goal.Total, isRequired: true, cancellationToken).ConfigureAwait(false), number, size);
    }

    public static async Task<Slice<T>> SliceAsync<T>(QueryState query, int size, string? after, CancellationToken cancellationToken)
    {
        if (size < 1)
        {
            throw new QueryException($"There is no slice of size {size}. Ask for at least 1 item.");
        }

        var (shape, position) = after is null ? default : Cursor.Read(after);
        var plan = query.Plan<ReadPlan>(new(Goal.Slice, typeof(T), shape), out var inputs);
        inputs = inputs with { Position = position, SliceSize = size };
        var arguments = plan.Arguments.Bind(inputs);
        using var pass = query.Context!.Gate.Enter();
        string? next = null;
        var items = await ReadAsync<T>(plan, plan.Select, new(query.Context, query.Options(plan)), inputs, arguments, Cut, cancellationToken).ConfigureAwait(false);
        return new(items, next);

        void Cut(List<Value[]> rows)
        {
            next = null;
            if (rows.Count > size)
            {
                rows.RemoveAt(size);
                next = Cursor.Write(plan.SortHash, plan.SortOutputs.Select(output => rows[^1][output]));
            }
        }
    }

    /// <summary>Runs a statement and those that its rows need, on one snapshot. <paramref name="choose"/> may drop or reorder the rows first.</summary>
    public static async ValueTask<List<T>> ReadAsync<T>(
        ReadPlan plan, Select select, Load load, Inputs inputs, Value[] arguments, Action<List<Value[]>>? choose, CancellationToken cancellationToken)
    {
        while (true)
        {
            var snapshot = await load.BeginSnapshotAsync(plan.Result.TakesMoreStatements, cancellationToken).ConfigureAwait(false);
            try
            {
                var results = new Results<T>(plan, load, inputs);
                await load.Context.Connection.ReadAsync(select, arguments, results, load.Options.Reads, cancellationToken).ConfigureAwait(false);
                choose?.Invoke(results.Rows);
                return await results.FinishAsync(arguments, cancellationToken).ConfigureAwait(false);
            }
            catch (RestartReadException)
            {
                load.Abandon();
            }
            finally
            {
                await snapshot.DisposeAsync().ConfigureAwait(false);
            }
        }
    }
}
