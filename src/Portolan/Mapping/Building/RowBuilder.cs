using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Lays out rows: gives each class its tables, and each column its slot.</summary>
internal sealed class RowBuilder(TableSet tables, List<string> problems)
{
    private readonly Dictionary<Table, Draft> _firstUsers = [];
    private readonly Dictionary<Slot, List<Claim>> _claims = [];
    private readonly HashSet<Slot> _required = [];

    public List<RowLayout> Layouts { get; } = [];

    /// <summary>Makes the class's model, with its main table and no columns.</summary>
    public void Start(Draft draft)
    {
        var config = draft.Config;
        var layout = draft.Base?.Layout ?? new RowLayout(Layouts.Count) { IsReadOnly = config.IsReadOnly, CacheFor = config.CacheFor };
        draft.Entity = new(draft.Type, draft.Name, config.MapName, layout) { Base = draft.Base?.Entity };
        layout.Entities.Add(draft.Entity);
        if (draft.Base is not null)
        {
            return;
        }

        // The parts of an aggregate that is only read are only read too.
        layout.IsReadOnly |= draft.Source is null && draft.Owners.TrueForAll(owner => owner.Owner.Entity?.Layout.IsReadOnly ?? true);
        layout.Root = draft.Entity;
        Layouts.Add(layout);
        AddPart(draft, OwnTable(draft)).Table.IsView |= config.IsView;
    }

    /// <summary>The table that the class's map names, or that is named after the class.</summary>
    public Table OwnTable(Draft draft)
    {
        var (config, className) = (draft.Config, TypeNames.Bare(draft.Type));

        // Items with no key cannot share a table, so they go by their class only if it is named after their owner.
        var name = config.Table ?? (draft is { Holder.Owner.Stem: var owner, Fields: [{ Kind: FieldKind.ValueObject }] } && className.StartsWith(owner, StringComparison.Ordinal)
            && !draft.Holder.Owner.AllFields.Exists(f => f != draft.Holder && f.Target?.Type == draft.Type) ? className : draft.Stem);
        var table = tables.Table(name, config.Schema ?? draft.Root.Config.Schema, draft.Name, draft.Naming);
        if (!_firstUsers.TryAdd(table, draft) && _firstUsers[table] is var first && MayNotShare(first, draft))
        {
            problems.Add($"{first.Holder?.Label ?? first.Type.FullName} and {draft.Holder?.Label ?? draft.Type.FullName} would both be stored in the table {table}. Give one of them another with Table(\"...\").");

            // A table apart, so that this one mistake does not show again in each column.
            return new(table.Name);
        }

        return table;
    }

    /// <summary>The table that holds a field's columns.</summary>
    public TablePart PartOf(FieldPlan field)
    {
        var draft = field.Owner;
        return field.Joined is { } joined && draft.Layout.Key.Length > 0
            ? Join(draft, tables.Table(joined.Table!, draft.Part.Table.Schema is { } schema ? Naming.Exact(schema) : null, draft.Name, draft.Naming), joined.TableKey)
            : draft.Part;
    }

    /// <summary>The part of the class's row in another table, which has the same key.</summary>
    public TablePart Join(Draft draft, Table table, string[]? keyColumns)
    {
        var (layout, key) = (draft.Layout, draft.Layout.Key);
        if (layout.Parts.Find(p => p.Table == table) is { } known)
        {
            if (!draft.Parts.Contains(known))
            {
                problems.Add($"{draft.Name} and another class of its hierarchy both use the table {table}. Give each its own.");
            }

            return known;
        }

        if (keyColumns is not null && keyColumns.Length != key.Length)
        {
            problems.Add($"{draft.InMap} the table {table} is given {keyColumns.Length} key columns, but the key has {key.Length}. Name one for each part.");
            keyColumns = null;
        }

        var part = AddPart(draft, table);
        part.Key = new Column[key.Length];
        for (var i = 0; i < key.Length; i++)
        {
            part.Key[i] = tables.Column(table, keyColumns?[i] ?? Naming.Exact(key[i].Column.Name), ColumnSpec.Of(key[i]), key[i].Column.Label);
            part.Columns.Add(new(part.Key[i], key[i].Index));
        }

        tables.SetKey(table, part.Key, draft.Name);
        layout.Slots.Add(part.Presence = new(layout.Slots.Count, part.Key[0], part, table.Name + key[0].Name) { Codec = key[0].Codec });
        return part;
    }

    /// <summary>A slot for a foreign key, which a member or another foreign key may hold too.</summary>
    public Slot Share(Draft draft, TablePart part, string name, ColumnSpec spec, bool isNullable, string label)
    {
        var slots = draft.Layout.Slots;
        var column = tables.Column(part.Table, name, spec, label);
        var position = part.PositionOf(column);
        if (position < 0)
        {
            part.Columns.Add(new(column, position = slots.Count));
            slots.Add(new(position, column, part, Naming.Unmarked(name ?? "")) { Codec = spec.Codec });
        }

        if (!isNullable)
        {
            _required.Add(slots[position]);
        }

        return slots[position];
    }

    /// <summary>A slot whose value one member, or the session, decides. Classes that never share a row may claim the same one.</summary>
    public Slot Claim(Draft draft, TablePart part, string name, ColumnSpec spec, bool isNullable, string label)
    {
        var slot = Share(draft, part, name, spec, isNullable, label);
        if (!_claims.TryGetValue(slot, out var claims))
        {
            _claims[slot] = claims = [];
            (slot.Codec, slot.Column.Label) = (spec.Codec, label);
        }

        if (claims.Find(c => c.Draft.Is(draft) || draft.Is(c.Draft)) is { } other)
        {
            problems.Add($"{other.Label} and {label} would both be stored in the column {slot.Column}. Give one of them another column, or ignore it.");
        }

        claims.Add(new(draft, label));
        return slot;
    }

    public void SetKey(Draft draft, Slot[] key)
    {
        draft.Layout.Key = key;
        _required.UnionWith(key);
        tables.SetKey(draft.Part.Table, draft.Part.Key = Array.ConvertAll(key, slot => slot.Column), draft.Name);
    }

    public bool IsRequired(Slot slot) => _required.Contains(slot);

    public bool IsNamed(Slot slot, string name) => string.Equals(slot.Column.Name, tables.Spell(slot.Column.Table, name), StringComparison.OrdinalIgnoreCase);

    /// <summary>Makes a column nullable if some map may leave it empty.</summary>
    public void SettleNullability()
    {
        foreach (var layout in Layouts)
        {
            foreach (var slot in layout.Slots)
            {
                slot.Column.IsNullable |= !_required.Contains(slot) && Array.IndexOf(slot.Column.Table.Key, slot.Column) < 0;
            }
        }
    }

    private static bool MayNotShare(Draft first, Draft second) =>
        first.Holder is not null || second.Holder is not null
            ? first.Config.MapName == second.Config.MapName
            : first.Type != second.Type && first.Config.Table is null && second.Config.Table is null;

    private static TablePart AddPart(Draft draft, Table table)
    {
        var part = new TablePart(table);
        draft.Layout.Parts.Add(part);
        draft.Parts.Add(part);
        return part;
    }
}

/// <summary>Who decides a slot's value.</summary>
internal sealed record Claim(Draft Draft, string Label);
