using System.Runtime.CompilerServices;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Mappers;

/// <summary>Sends some tables to hand-written mappers, and the rest to the store beneath. The stages above see one store.</summary>
internal sealed class MapperStore(Store inner, Model model) : ForwardingStore(inner)
{
    private readonly Dictionary<Table, MapperTable> _tables = [];
    private readonly ConditionalWeakTable<Select, MapperRead?> _reads = [];

    /// <summary>Opens a session on a connection that is in use.</summary>
    public Func<StoreConnection, DataSession> OpenSession { get; set; } = null!;

    public MapperTable? this[Table table] => _tables.GetValueOrDefault(table);

    /// <summary>Gives a class and what it owns to a mapper. Only the builder calls this.</summary>
    public void Route(EntityModel entity, IDataMapper mapper)
    {
        var layout = entity.Layout;
        if (layout.Parts.Count > 1 || model.Layouts.Any(other => other != layout && other.Parts.Exists(p => p.Table == layout.Table)))
        {
            throw new MappingException($"A mapper stores a class in one table of its own, and {entity.Name} has several or shares one. Give it one map and one table.");
        }

        if (this[layout.Table] is { } earlier)
        {
            if (earlier.Mapper != mapper)
            {
                throw new MappingException($"{entity.Name} is given to two mappers. Call UseMapper once for it, or for its owner or base class.");
            }

            return;
        }

        // The store beneath leaves a view to its owner: it does not create it, and keeps no foreign key that leads there.
        _tables[layout.Table] = new(layout, mapper);
        layout.Table.IsView = true;
        foreach (var owned in layout.Relations.OfType<CollectionMember>().Where(r => r.IsOwned))
        {
            Route(owned.Target, mapper);
        }
    }

    /// <summary>How a mapper answers a query; null if it reads none of their tables.</summary>
    public MapperRead? ReadOf(Select query) => _reads.GetOrAdd(query, static (q, self) => self.Plan(q), this);

    /// <summary>A mapper's table that a statement reads, if there is one.</summary>
    public MapperTable? FirstIn(Statement statement) => TreeWalk.Parts(statement).OfType<TableSource>().Select(s => this[s.Table]).FirstOrDefault(t => t is not null);

    protected override StoreConnection Wrap(StoreConnection connection) => new MapperConnection(connection, this);

    public override Task CheckSchemaAsync(IReadOnlyList<Table> tables, SchemaFindings findings, CancellationToken cancellationToken) =>
        base.CheckSchemaAsync([.. tables.Where(t => this[t] is null)], findings, cancellationToken);

    public override string Describe(Statement statement) =>
        FirstIn(statement) is { } table ? $"{table.Mapper.GetType().Name}: {Memory.StatementText.Of(statement)}" : base.Describe(statement);

    private MapperRead? Plan(Select query)
    {
        if (FirstIn(query) is not { } table)
        {
            return null;
        }

        var sources = TreeWalk.Parts(query).OfType<TableSource>().ToList();
        var source = sources.Find(s => s.Table == table.Table)!;
        var holder = TreeWalk.Parts(query).OfType<Select>().First(q => q.From == source || q.Joins.Any(j => j.Source == source));
        sources.Remove(source);

        // Loading a many-to-many relation joins its link table, which is read first for the keys to ask for.
        var link = sources is [var other] && !model.Layouts.Any(l => l.Parts.Exists(p => p.Table == other.Table))
            && (holder.From == other || holder.Joins.Any(j => j.Source == other)) ? other : null;
        if ((sources.Count > 0 && link is null) || holder.Joins.Any(j => j.IsOptional) || holder.Lock != RowLock.None)
        {
            throw new QueryException(sources.Count > 0
                ? $"This query joins {table.Table.Label}, which a mapper stores, with {sources[0].Table.Label}. Query one of them first, and filter the other by the keys with Contains."
                : $"{table.Table.Label} is stored by a mapper, which cannot lock rows. Give it a version instead.");
        }

        return new(table, query, holder, source, link);
    }
}
