using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>What saves need to know of a model, worked out on first use and shared by threads.</summary>
internal sealed class SaveModel(Model model)
{
    private readonly SaveProfile[]?[] _profiles = new SaveProfile[]?[model.Layouts.Count];
    private readonly ConcurrentDictionary<Column, PairShapes> _pairs = [];

    public GuidSequence Guids { get; } = new();

    public int TableCount => model.Tables.Count;

    public SaveProfile this[EntityModel entity] =>
        (_profiles[entity.Layout.Index] ?? Profile(entity.Layout))[entity.Base is null ? 0 : entity.Layout.Entities.IndexOf(entity)];

    public static SaveModel Of(StoreRuntime runtime) => runtime.Get(static runtime => new SaveModel(runtime.Model));

    /// <summary>The writes of a link table, seen from the side with these columns.</summary>
    public PairShapes Pairs(Table table, Column[] side) => _pairs.GetOrAdd(side[0], static (_, args) => new(args.table, args.side), (table, side));

    private SaveProfile[] Profile(RowLayout layout)
    {
        var tables = layout.Parts.ToDictionary(part => part, part => new TableWrites(layout, part, model.Tables));
        SaveProfile[] profiles = [.. layout.Entities.Select(entity => new SaveProfile(model, entity, [.. entity.Parts.Select(part => tables[part])]))];
        return Interlocked.CompareExchange(ref _profiles[layout.Index], profiles, null) ?? profiles;
    }
}

/// <summary>What saves need to know of one class.</summary>
internal sealed class SaveProfile
{
    public SaveProfile(Model model, EntityModel entity, TableWrites[] tables)
    {
        var layout = entity.Layout;
        Tables = tables;
        HasForeignKeyInKey = entity.Links.Exists(link => link.Slots.Intersect(layout.Key).Any());
        BelongsToTenant = HasTenant(layout, []);
        NeedsReferenceCheck = BelongsToTenant || (entity.Base is not null && layout.Discriminator is not null);

        HashSet<Slot?> given =
        [
            .. layout.Key, .. entity.Links.SelectMany(link => link.Slots), .. layout.Owners.Select(owner => owner.Position),
            .. layout.Slots.Where(s => s.IsFilledOnInsert || s.Column.Fill == ColumnFill.Computed),
            layout.Version, layout.Tenant, layout.CreatedAt, layout.UpdatedAt, layout.SoftDelete, layout.Discriminator,
        ];
        WrittenBack = [.. entity.AllMembers.OfType<ScalarMember>().Where(m => given.Contains(m.Slot))];
        FromStore = Array.FindAll(WrittenBack, m => !m.Slot.IsLazy && (m.Slot.IsFilledOnInsert || m.Slot.Column.Fill is ColumnFill.Identity or ColumnFill.Computed));
        Required = [.. entity.AllMembers.Where(m => m is not CollectionMember && !m.IsOptional && !m.Type.IsValueType && !m.Slots.Any(given.Contains)
            && (m is not ScalarMember scalar || scalar.Slot.Column.IsNullable))];
        Unmarked = [.. entity.AllMembers.OfType<ValueObjectMember>().Where(m => m is { IsOptional: true, Presence: null })];
        Validatable = [.. entity.AllMembers.Where(m => m is ValueObjectMember or ScalarMember && typeof(IValidatableObject).IsAssignableFrom(Nullable.GetUnderlyingType(m.Type) ?? m.Type))];

        CollectionMember[] manyToMany = [.. model.Layouts.SelectMany(l => l.Relations).OfType<CollectionMember>().Where(m => m.Through is not null)];
        ListedIn = [.. manyToMany.Where(m => entity.Is(m.Target))];
        PairSides =
        [
            .. manyToMany.Where(m => Shares(m.Entity)).Select(m => (m.Through!.Table, Side: m.Through.OwnerKey))
                .Concat(manyToMany.Where(m => Shares(m.Target)).Select(m => (m.Through!.Table, Side: m.Through.TargetKey)))
                .DistinctBy(side => side.Side[0]),
        ];
        CanKeepRow = PairSides.Length == 0 && !layout.Slots.Any(s => s.IsFilledOnInsert)
            && entity.Relations.OfType<CollectionMember>().All(m => m.IsOwned && !m.Target.Layout.HasFilters);

        bool Shares(EntityModel other) => other.Layout == layout ? entity.Is(other) : other.Layout.Table == layout.Table;
    }

    /// <summary>The tables in which its objects have rows, the main one first.</summary>
    public TableWrites[] Tables { get; }

    public bool HasForeignKeyInKey { get; }

    /// <summary>
    /// Whether a new object can take over the row of a removed one. Links, hidden parts and the store's defaults rule that out: a copy
    /// would have to keep them and any other object lose them, and a save cannot tell the two apart.
    /// </summary>
    public bool CanKeepRow { get; }

    /// <summary>Whether it has a tenant, or an owner that does.</summary>
    public bool BelongsToTenant { get; }

    /// <summary>Whether a foreign key to it would also take a row of another tenant or class.</summary>
    public bool NeedsReferenceCheck { get; }

    /// <summary>The members whose values a save or the store may give.</summary>
    public ScalarMember[] WrittenBack { get; }

    /// <summary>Those of them that the store gives.</summary>
    public ScalarMember[] FromStore { get; }

    /// <summary>The members that must not be null, where no column says so.</summary>
    public Member[] Required { get; }

    /// <summary>The optional value objects with no column that says whether they are there.</summary>
    public ValueObjectMember[] Unmarked { get; }

    public Member[] Validatable { get; }

    /// <summary>The many-to-many members that can hold its objects.</summary>
    public CollectionMember[] ListedIn { get; }

    /// <summary>The columns of link tables that hold its key.</summary>
    public (Table Table, Column[] Side)[] PairSides { get; }

    private static bool HasTenant(RowLayout layout, HashSet<RowLayout> seen) =>
        seen.Add(layout) && (layout.Tenant is not null || layout.Owners.Exists(owner => HasTenant(owner.Entity.Layout, seen)));
}
