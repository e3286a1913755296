using System.Collections.Concurrent;
using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Querying;

/// <summary>Runs one set-based write, all or nothing, and tells the session which tables it has outdated.</summary>
internal sealed class SetWrites(SessionContext context, Inputs inputs, CancellationToken cancellationToken)
{
    public static async Task<int> RunAsync(QueryState query, Request request, CancellationToken cancellationToken)
    {
        var (context, plan) = (query.Context!, query.Plan<WritePlan>(request, out var inputs));
        inputs = inputs with { Now = context.Runtime.Time.GetUtcNow().UtcDateTime };
        var arguments = plan.Arguments.Bind(inputs);
        using var pass = context.Gate.Enter();
        return await context.Connection.AtomicallyAsync(() => new SetWrites(context, inputs, cancellationToken).RunAsync(plan, arguments), cancellationToken).ConfigureAwait(false);
    }

    private async ValueTask<int> RunAsync(WritePlan plan, Value[] arguments)
    {
        var keys = plan.Keys is null ? null : await KeysAsync(plan.Keys, arguments).ConfigureAwait(false);
        if (keys is [])
        {
            return 0;
        }

        if (keys is not null)
        {
            arguments = [.. arguments];
            arguments[plan.KeysArgument] = Value.OfList(keys);
            await StampOwnersAsync(plan.Layout, keys, stampsOwn: false).ConfigureAwait(false);
        }

        foreach (var (check, link) in plan.Checks)
        {
            if (await KeysAsync(check, arguments).ConfigureAwait(false) is not [])
            {
                throw new ForeignKeyException($"Nothing was written, because {link.Label} would lead to a {link.Principal.Name} that this tenant does not have. Refer to one of the session's own.");
            }
        }

        foreach (var (select, owner) in plan.NewOwners)
        {
            await StampOwnersAsync(owner, await KeysAsync(select, arguments).ConfigureAwait(false), stampsOwn: true).ConfigureAwait(false);
        }

        var count = await ExecuteAsync(plan.Writes, arguments).ConfigureAwait(false);
        if (plan.Cascades)
        {
            await DeleteAsync(plan.Layout, keys!).ConfigureAwait(false);
        }

        return keys?.Length ?? count;
    }

    /// <summary>Goes down the aggregates a level at a time, and then deletes from the bottom up.</summary>
    private async ValueTask DeleteAsync(RowLayout root, Value[] rootKeys)
    {
        var levels = new Levels(root, rootKeys);
        Stack<(SetWrite[] Writes, Value[] Arguments)> deletes = [];
        for (var isRoot = true; levels.Next() is var (layout, keys); isRoot = false)
        {
            var (cascade, arguments) = For(layout, keys);
            if (isRoot)
            {
                deletes.Push((cascade.Deletes, arguments));
            }

            await ExecuteAsync(cascade.Unlinks, arguments).ConfigureAwait(false);
            foreach (var owned in cascade.Owned)
            {
                if (owned.Delete is { } delete)
                {
                    deletes.Push(([delete], arguments));
                }
                else if (levels.Add(owned.Layout, await KeysAsync(owned.Keys!, arguments).ConfigureAwait(false)) is { Length: > 0 } found)
                {
                    var below = For(owned.Layout, found);
                    deletes.Push((below.Cascade.Deletes, below.Arguments));
                }
            }
        }

        foreach (var (writes, arguments) in deletes)
        {
            await ExecuteAsync(writes, arguments).ConfigureAwait(false);
        }
    }

    /// <summary>A change inside an aggregate is a change of all that own it.</summary>
    private async ValueTask StampOwnersAsync(RowLayout start, Value[] startKeys, bool stampsOwn)
    {
        var levels = new Levels(start, startKeys);
        for (; levels.Next() is var (layout, keys); stampsOwn = true)
        {
            var (cascade, arguments) = For(layout, keys);
            await ExecuteAsync(stampsOwn ? cascade.Stamp : [], arguments).ConfigureAwait(false);
            foreach (var (select, owner) in Stamps.ReachOwner(layout) ? cascade.Owners : [])
            {
                levels.Add(owner, await KeysAsync(select, arguments).ConfigureAwait(false));
            }
        }
    }

    private (Cascade Cascade, Value[] Arguments) For(RowLayout layout, Value[] keys)
    {
        var cascade = context.Runtime.Get(_ => new ConcurrentDictionary<RowLayout, Cascade>()).GetOrAdd(layout, static (l, model) => new(model, l), context.Model);
        var arguments = cascade.Arguments.Bind(inputs);
        arguments[0] = Value.OfList(keys);
        return (cascade, arguments);
    }

    private async ValueTask<int> ExecuteAsync(IReadOnlyList<SetWrite> writes, Value[] arguments)
    {
        var count = 0;
        foreach (var write in writes)
        {
            context.Tracker.MarkStale(write.Table);
            try
            {
                count = await context.Connection.ExecuteAsync(write, arguments, cancellationToken).ConfigureAwait(false);
            }
            catch (QueryException error) when (write is not DeleteRows && StoreErrors.IsOverflow(error))
            {
                // Stores differ in whether they notice it while working a value out or while storing it.
                throw new InvalidEntityException($"Nothing was saved, because of a new value for {write.Table.Label}. {error.Message}", error.InnerException);
            }
        }

        return count;
    }

    /// <summary>The distinct rows of a read that hold no null, each as a key.</summary>
    private async ValueTask<Value[]> KeysAsync(Select select, Value[] arguments)
    {
        var rows = new RowBuffer();
        await context.Connection.ReadAsync(select, arguments, rows, default, cancellationToken).ConfigureAwait(false);
        return [.. rows.Rows.Where(row => !Array.Exists(row, value => value.IsNull)).Select(row => row is [var only] ? only : Value.OfList(row)).Distinct()];
    }

    /// <summary>Rows to visit, each once, so that a cycle ends.</summary>
    private sealed class Levels
    {
        private readonly Queue<(RowLayout, Value[])> _waiting = [];
        private readonly HashSet<(RowLayout, Value)> _seen = [];

        public Levels(RowLayout layout, Value[] keys) => Add(layout, keys);

        /// <summary>Gives the keys that are new.</summary>
        public Value[] Add(RowLayout layout, Value[] keys)
        {
            keys = Array.FindAll(keys, key => _seen.Add((layout, key)));
            if (keys.Length > 0)
            {
                _waiting.Enqueue((layout, keys));
            }

            return keys;
        }

        public (RowLayout Layout, Value[] Keys)? Next() => _waiting.TryDequeue(out var level) ? level : null;
    }
}
