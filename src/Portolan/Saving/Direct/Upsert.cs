using System.Collections.Concurrent;
using System.Linq.Expressions;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Inserts an object's row, or changes the one that has its unique value, in one atomic write.</summary>
internal sealed class Upsert
{
    private readonly ConcurrentDictionary<(RowLayout, Column[], bool LacksKey), UpsertRow> _statements = [];

    public static async Task RunAsync(SessionContext context, EntityModel entity, object instance, IEnumerable<LambdaExpression> members, CancellationToken cancellationToken)
    {
        using var pass = context.Gate.Enter();
        var rows = new DirectRows(context, entity, "upserted");
        var key = UniqueKey(entity, [.. members]);
        rows.Take(instance);
        var columns = rows.InsertedColumns();
        if (Array.Find(key, column => !Array.Exists(columns, c => c.Column == column && !rows.Row[c.Position].IsNull)) is { } unset)
        {
            throw new InvalidEntityException($"Nothing was saved, because {unset.Label} has no value, so no row can match it. Give it one, or use Add.");
        }

        var statement = context.Runtime.Get(static _ => new Upsert())._statements.GetOrAdd((entity.Layout, key, rows.LacksKey), _ => Create(entity.Layout, columns, key));
        context.Tracker.MarkStale(rows.Table);
        await context.Connection.AtomicallyAsync(WriteAsync, cancellationToken).ConfigureAwait(false);

        async ValueTask<int> WriteAsync()
        {
            await RefuseHiddenAsync(context, entity.Layout, key, rows.Row, cancellationToken).ConfigureAwait(false);
            var count = await context.Connection.ExecuteAsync(statement, Array.ConvertAll(columns, c => rows.Row[c.Position]), cancellationToken).ConfigureAwait(false);
            await rows.CheckReferencesAsync(cancellationToken).ConfigureAwait(false);

            // The row with this value is another tenant's, or of another class.
            return count == 0 && statement.Guards.Count > 0 ? throw StoreErrors.Duplicate(rows.Table, key) : count;
        }
    }

    // A filter holds here as in any other write, so an upsert never overwrites or revives a row that the session cannot see.
    private static async ValueTask RefuseHiddenAsync(SessionContext context, RowLayout layout, Column[] key, Value[] row, CancellationToken cancellationToken)
    {
        if (!layout.HasFilters)
        {
            return;
        }

        var slots = Array.ConvertAll(key, column => layout.Slots.Find(slot => slot.Column == column)!);
        var select = context.Runtime.Selects.Hidden(layout, key, context.Scope.AllTenants);
        var hidden = new RowCounter();
        await context.Connection.ReadAsync(select.Select, select.Bind(Keys.Of(slots, row), context.Scope), hidden, default, cancellationToken).ConfigureAwait(false);
        if (hidden.Count > 0)
        {
            throw new DuplicateKeyException(
                $"The {layout.Root.Name} with this {string.Join(" and ", key.Select(c => c.Label))} is deleted or hidden by a filter. Load it with IgnoreFilter and change it, or choose another value.");
        }
    }

    private static UpsertRow Create(RowLayout layout, RowColumn[] written, Column[] key)
    {
        Column[] columns = [.. written.Select(c => c.Column)];
        Column[] guards = [.. new[] { layout.Tenant?.Column, layout.Discriminator?.Column }.OfType<Column>().Except(key)];
        return new(layout.Table, columns, key)
        {
            Updated = [.. columns.Except([.. key, .. layout.Parts[0].Key]).Where(c => c != layout.Version?.Column && c != layout.CreatedAt?.Column)],
            Version = layout.Version?.Column,
            Guards = guards,
        };
    }

    private static Column[] UniqueKey(EntityModel entity, LambdaExpression[] members)
    {
        var table = entity.Layout.Table;
        HashSet<Column?> chosen = [.. members.SelectMany(lambda => Find(entity, lambda).Slots).Select(s => s.Column)];
        var keys = table.Indexes.Where(i => i.IsUnique).Select(i => i.Columns).Prepend(table.Key).ToList();
        return keys.Find(chosen.SetEquals) ?? keys.Find(key => chosen.SetEquals(key.Where(c => c != entity.Layout.Tenant?.Column)))
            ?? throw new QueryException($"{entity.Name} has no unique key on {string.Join(" and ", chosen.Select(c => c!.Label))}, so several rows could match. Declare one in its map with Unique, or name other members.");
    }

    private static Member Find(EntityModel entity, LambdaExpression lambda) =>
        Array.Find(entity.AllMembers, m => m.Slots.Count > 0 && string.Equals(m.FullName, TypeConfig.PathOf(lambda.Body), StringComparison.OrdinalIgnoreCase))
        ?? throw new QueryException($"{lambda} does not name a stored member of {entity.Name}. Write a plain path, with one lambda for each member of the unique key.");
}
