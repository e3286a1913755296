using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>
/// One result: it turns rows into objects, loads their plain members with one statement for each relation, and batches their lazy
/// ones. The caller holds the session's gate, and ends with <see cref="CompleteAsync"/> or <see cref="Abandon"/>.
/// </summary>
internal sealed class Load(SessionContext context, LoadOptions options)
{
    private PlainRelations? _plain;
    private Dictionary<Entry, Value[]>? _refreshes;
    private Dictionary<(RowLayout, Value), object>? _untracked;

    // What a cached load has made since it was last complete. A restart must not find these rows of another moment in the session.
    private readonly List<Entry>? _provisional = options.Reads.CacheFor is null ? null : [];

    public SessionContext Context => context;

    public LoadOptions Options => options;

    public LazyMembers Lazy => field ??= new(context, options.IsTracked);

    /// <summary>Runs a query whose outputs start with a row of <paramref name="entity"/>, and gives its complete objects.</summary>
    public async ValueTask<List<T>> ListAsync<T>(EntityModel entity, Select select, Value[] arguments, CancellationToken cancellationToken)
    {
        var sink = new ListSink<T>(this, entity, passesFilters: options.IgnoredFilters is not { Count: > 0 });
        await ReadAsync(entity, select, arguments, sink, cancellationToken).ConfigureAwait(false);
        return sink.Items;
    }

    /// <summary>Runs a query whose sink makes objects of <paramref name="entity"/> with this load, and completes them.</summary>
    public async ValueTask ReadAsync(EntityModel entity, Select select, Value[] arguments, IRowSink sink, CancellationToken cancellationToken)
    {
        while (true)
        {
            var snapshot = await BeginSnapshotAsync(entity.HasPlainRelations, cancellationToken).ConfigureAwait(false);
            try
            {
                await context.Connection.ReadAsync(select, arguments, sink, options.Reads, cancellationToken).ConfigureAwait(false);
                await CompleteAsync(cancellationToken).ConfigureAwait(false);
                return;
            }
            catch (RestartReadException)
            {
                Abandon();
                sink.Restart();
            }
            catch
            {
                Abandon();
                throw;
            }
            finally
            {
                await snapshot.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    /// <summary>Makes the statements that follow read one state of the store, if that is <paramref name="needed"/> and no transaction does it.</summary>
    public ValueTask<ReadSnapshot> BeginSnapshotAsync(bool needed, CancellationToken cancellationToken) =>
        needed && !context.Connection.InTransaction ? ReadSnapshot.BeginAsync(context.Connection, options.Reads, cancellationToken) : default;

    /// <summary>The object of a row. Its plain relations are there once the load is complete.</summary>
    public object Materialize(EntityModel entity, ReadOnlySpan<Value> row) => Take(entity.Layout, row).Entity;

    /// <summary>As <see cref="Materialize"/>. With <paramref name="overwrites"/>, a tracked object takes the row whatever changes it has.</summary>
    public Loaded Take(RowLayout layout, ReadOnlySpan<Value> row, bool overwrites = false)
    {
        if (!options.IsTracked || layout.Key.Length == 0)
        {
            return new(TakeUntracked(layout, row), null);
        }

        var key = Keys.Of(layout.Key, row);
        var set = context.Tracker[layout];
        if (set.Find(key) is { } known && Meet(known, row, overwrites))
        {
            return new(known.Entity, known);
        }

        var model = layout.Classify(row);
        var entity = Create(model, row);
        var entry = set.AddLoaded(entity, model, key.IsNull ? throw NoKey(layout) : key, set.Format.HasLazySlots ? SnapshotFormat.WithUnread(model, row) : row);
        _provisional?.Add(entry);
        if (model.Relations.Length > 0)
        {
            Relate(new(entity, entry), model, row);
        }

        return new(entity, entry);
    }

    /// <summary>The object for a foreign key, if this load can give it with no statement.</summary>
    public Loaded Known(RowLayout layout, in Value key)
    {
        if (!options.IsTracked)
        {
            return new(_untracked?.GetValueOrDefault((layout, key))!, null);
        }

        return context.Tracker[layout].Follow(key) is { } entry && (!entry.IsStale || IsRefreshed(entry)) ? new(entry.Entity, entry) : default;
    }

    public bool IsRefreshed(Entry entry) => _refreshes?.ContainsKey(entry) ?? false;

    /// <summary>Loads the plain relations of the objects so far. Until this ends, no object that was tracked before has changed.</summary>
    public ValueTask CompleteAsync(CancellationToken cancellationToken) =>
        _plain is null && _refreshes is null && _provisional is null ? default : FinishAsync(cancellationToken);

    /// <summary>Loads a relation for those of some complete objects that have it, and gives the objects that it leads to, each once.</summary>
    public ValueTask<List<object>> IncludeAsync(IEnumerable<object> owners, RelationMember relation, CancellationToken cancellationToken) =>
        Includes.LoadAsync(this, owners, relation, cancellationToken);

    /// <summary>Forgets the objects that are not complete, after a failure.</summary>
    public void Abandon()
    {
        _plain?.Abandon();
        foreach (var entry in _provisional?.Where(e => e.State != EntryState.Detached) ?? [])
        {
            context.Tracker[entry.Layout].Detach(entry);
        }

        _provisional?.Clear();
        (_plain, _refreshes, _untracked) = (null, null, null);
    }

    private static MappingException NoKey(RowLayout layout) =>
        new($"A row of {layout.Table} has NULL in the key of {layout.Root.Name}. Give those rows a key, or name another key in the map.");

    private async ValueTask FinishAsync(CancellationToken cancellationToken)
    {
        if (_plain is not null)
        {
            await _plain.FetchAsync(cancellationToken).ConfigureAwait(false);
        }

        foreach (var (entry, row) in _refreshes ?? Enumerable.Empty<KeyValuePair<Entry, Value[]>>())
        {
            Refresh(entry, row);
        }

        _plain?.Fill();
        _provisional?.Clear();
        (_plain, _refreshes) = (null, null);
    }

    private object TakeUntracked(RowLayout layout, ReadOnlySpan<Value> row)
    {
        var model = layout.Classify(row);

        // Only plain members can close a cycle, and most read-only results have none.
        var key = layout.Root.HasPlainRelations && layout.Key.Length > 0 ? Keys.Of(layout.Key, row) : default;
        if (!key.IsNull && (_untracked ??= []).TryGetValue((layout, key), out var known))
        {
            return known;
        }

        var entity = Create(model, row);
        if (!key.IsNull)
        {
            _untracked![(layout, key)] = entity;
        }

        if (model.Relations.Length > 0)
        {
            Relate(new(entity, null), model, row);
        }

        return entity;
    }

    private object Create(EntityModel model, ReadOnlySpan<Value> row)
    {
        var entity = model.Create!(context.Services);
        model.Read(entity, row);
        if (model.IgnoredCollections.Count > 0)
        {
            MemberWriter.EmptyIgnored(model, entity);
        }

        return entity;
    }

    private void Relate(Loaded loaded, EntityModel model, ReadOnlySpan<Value> row)
    {
        foreach (var relation in model.Relations)
        {
            if (relation.IsLazy)
            {
                Lazy.Attach(loaded.Entity, relation, row);
            }
            else
            {
                (_plain ??= new(this)).Request(loaded, relation, row, isNew: true);
            }
        }
    }

    // False if the row has become another class, so that the object cannot stand for it.
    private bool Meet(Entry entry, ReadOnlySpan<Value> row, bool overwrites)
    {
        if (IsRefreshed(entry))
        {
            return true;
        }

        if (!overwrites && (!(entry.IsStale || options.Refreshes) || Differences.InAggregate(entry)))
        {
            if (entry.Model.Relations.Length > 0)
            {
                Lazy.Adopt(entry);
            }

            return true;
        }

        if (entry.Layout.Classify(row) != entry.Model)
        {
            context.Tracker.Detach(entry);
            return false;
        }

        // A row that cannot be read must fail before the object is touched.
        Create(entry.Model, row);
        (_refreshes ??= [])[entry] = SnapshotFormat.WithUnread(entry.Model, row);
        foreach (var relation in entry.Model.Relations.Where(r => !r.IsLazy))
        {
            (_plain ??= new(this)).Request(new(entry.Entity, entry), relation, row, isNew: false);
        }

        return true;
    }

    private void Refresh(Entry entry, Value[] row)
    {
        var set = context.Tracker[entry.Layout];
        context.Tracker.Changing(entry);
        set.Remember(entry, row);
        set.MarkFresh(entry);
        (entry.State, entry.IsVisible) = (EntryState.Stored, false);

        // An object that was saved with its plain relations empty has no record of them yet.
        entry.Relations = entry.Relations is null && entry.Model.Relations.All(r => r.IsLazy) ? null : entry.CopyRelations();
        MemberWriter.Reset(entry, row, Lazy, keepsLoadedLists: false);
    }

    private sealed class ListSink<T>(Load load, EntityModel entity, bool passesFilters) : IRowSink
    {
        public List<T> Items { get; } = [];

        public void Accept(ReadOnlySpan<Value> row)
        {
            var (item, entry) = load.Take(entity.Layout, row);
            entry?.IsVisible |= passesFilters;
            Items.Add((T)item);
        }

        public void Restart() => Items.Clear();
    }
}
