using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>The row that stores an object: every column of every class of its hierarchy, over all their tables.</summary>
internal sealed class RowLayout(int index)
{
    /// <summary>Its place among the model's layouts.</summary>
    public int Index { get; } = index;

    /// <summary>The top of the hierarchy.</summary>
    public EntityModel Root { get; set; } = null!;

    public List<Slot> Slots { get; } = [];

    /// <summary>The main table, then those that are joined to it by key.</summary>
    public List<TablePart> Parts { get; } = [];

    public Table Table => Parts[0].Table;

    /// <summary>Empty for a view with no key, whose objects are never tracked.</summary>
    public Slot[] Key { get; set; } = [];

    /// <summary>Whether an empty Guid key gets a new value.</summary>
    public bool GeneratesGuids { get; set; }

    /// <summary>Whether the store makes a key for a row whose key is 0.</summary>
    public bool HasIdentity { get; set; }

    /// <summary>An integer that starts at 1.</summary>
    public Slot? Version { get; set; }

    public Slot? Tenant { get; set; }

    /// <summary>Names a row's class. A hierarchy with none has a table for each class: see <see cref="EntityModel.OwnPart"/>.</summary>
    public Slot? Discriminator { get; set; }

    /// <summary>A Boolean that is true, or a time that is set, in a removed row. The filter <see cref="SoftDeleteFilter"/> hides such rows.</summary>
    public Slot? SoftDelete { get; set; }

    public const string SoftDeleteFilter = "deleted";

    /// <summary>Whether a named filter or a soft delete can hide one of its rows.</summary>
    public bool HasFilters => SoftDelete is not null || Entities.Exists(static e => e.Filters.Count > 0);

    public Slot? CreatedAt { get; set; }

    public Slot? UpdatedAt { get; set; }

    /// <summary>Every class of the hierarchy, bases first.</summary>
    public List<EntityModel> Entities { get; } = [];

    /// <summary>The relations of every class of the hierarchy, by <see cref="RelationMember.Index"/>.</summary>
    public List<RelationMember> Relations { get; } = [];

    /// <summary>The owning members that hold these objects; none for an aggregate's root. A row has at most one owner.</summary>
    public List<CollectionMember> Owners { get; } = [];

    public bool IsReadOnly { get; set; }

    /// <summary>How long a find may be answered from the cache.</summary>
    public TimeSpan? CacheFor { get; set; }

    /// <summary>The class of a stored row.</summary>
    public EntityModel Classify(ReadOnlySpan<Value> row)
    {
        if (Entities.Count == 1 && Discriminator is null)
        {
            return Root;
        }

        for (var i = Entities.Count - 1; i >= 0; i--)
        {
            var entity = Entities[i];
            if (Discriminator is { } slot ? row[slot.Index] == entity.DiscriminatorValue : i == 0 || !row[entity.OwnPart!.Presence!.Index].IsNull)
            {
                return entity.Create is not null ? entity : throw Unknown();
            }
        }

        throw Unknown();
    }

    private MappingException Unknown() =>
        new($"A row of {Table} is of no mapped class that derives from {Root.Name} and can be made. Map its class, or mend its {Discriminator?.Column.Name ?? "rows"}.");
}

/// <summary>A column's place in a row.</summary>
internal sealed class Slot(int index, Column column, TablePart part, string name)
{
    public int Index { get; } = index;

    public Column Column { get; } = column;

    public TablePart Part { get; } = part;

    /// <summary>The column's name before any naming rule, which is the same in every store with these maps.</summary>
    public string Name { get; } = name;

    /// <summary>Converts the member, or the key that it refers to.</summary>
    public required Codec Codec { get; set; }

    /// <summary>
    /// It belongs to a <see cref="LazyMember"/>, so a read of the object gives null here. In the first slot of an optional lazy
    /// member, the read gives a Boolean instead: whether any of the member's slots is not null.
    /// </summary>
    public bool IsLazy { get; set; }

    /// <summary>An insert leaves it to the store, whatever the member holds.</summary>
    public bool IsFilledOnInsert { get; set; }
}

/// <summary>One of the tables that store a row.</summary>
internal sealed class TablePart(Table table)
{
    public Table Table { get; } = table;

    /// <summary>The columns that hold the row's key here.</summary>
    public Column[] Key { get; set; } = [];

    /// <summary>In a joined table: its first key column, which is null if the object has no row there.</summary>
    public Slot? Presence { get; set; }

    /// <summary>The columns that are written here, with their slots' indexes.</summary>
    public List<RowColumn> Columns { get; } = [];

    /// <summary>The index of the slot that holds a column, or -1.</summary>
    public int PositionOf(Column column)
    {
        foreach (var candidate in Columns)
        {
            if (candidate.Column == column)
            {
                return candidate.Position;
            }
        }

        return -1;
    }
}
