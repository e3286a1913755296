using System.Collections.Concurrent;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>A read for the loader. Its first argument is a key or a list of keys.</summary>
internal sealed class LoadSelect(Select select, ArgumentList arguments, int keyParts)
{
    public Select Select => select;

    /// <summary>In a read of items, the output that gives the owner.</summary>
    public Index OwnerOutput { get; init; } = ^1;

    /// <summary>In a read of items that come unsorted, the integer output that the loader sorts each owner's by.</summary>
    public int? RankOutput { get; init; }

    /// <summary>The arguments for one run.</summary>
    public Value[] Bind(in Value keys, in TenantScope scope)
    {
        var values = arguments.Bind(new([], scope), first: keyParts);
        for (var i = 0; i < keyParts; i++)
        {
            values[i] = keyParts == 1 ? keys : keys.List[i];
        }

        return values;
    }
}

/// <summary>
/// The reads that load objects by key and by relation, built once for each store. The outputs start with the target's row (see
/// <see cref="Slot.IsLazy"/>). A tenant holds in all of them, for an owned class through its owner.
/// </summary>
internal sealed class LoadSelects(Model model)
{
    private readonly ConcurrentDictionary<Wanted, LoadSelect> _built = [];
    private readonly ConcurrentDictionary<(RowLayout, Column[], bool), LoadSelect> _hidden = [];

    private enum Purpose
    {
        Key,
        FilteredKey,
        Keys,
        Referenced,
        Items,
        Content,
    }

    /// <summary>The object with one key, compared as a query would.</summary>
    public LoadSelect ByKey(EntityModel entity, bool filtered, bool allTenants) => Get(new(entity, filtered ? Purpose.FilteredKey : Purpose.Key, allTenants));

    /// <summary>The objects with a list of keys, compared as a query would, under the named filters.</summary>
    public LoadSelect ByKeys(EntityModel entity, bool allTenants) => Get(new(entity, Purpose.Keys, allTenants));

    /// <summary>
    /// The objects that a list of foreign keys leads to, with no named filter. Where <see cref="IsPositional"/>, one more output
    /// gives the position of the key that matched.
    /// </summary>
    public LoadSelect Referenced(EntityModel entity, bool allTenants) => Get(new(entity, Purpose.Referenced, allTenants));

    /// <summary>
    /// The items of a list of owners, by position and then key, under the named filters but those ignored.
    /// <see cref="LoadSelect.OwnerOutput"/> gives the owner: its position in the list where <see cref="IsPositional"/>, or else its key.
    /// </summary>
    public LoadSelect Items(CollectionMember member, IReadOnlyCollection<string> ignoredFilters, bool allTenants) =>
        Get(new(member, Purpose.Items, allTenants, ignoredFilters.Count == 0 ? null : string.Join('\n', ignoredFilters.Distinct().Order(StringComparer.Ordinal))));

    /// <summary>The rows of a list of owners with only their key, their version and this member's slots read; the rest are null.</summary>
    public LoadSelect Content(LazyMember member, bool allTenants) => Get(new(member, Purpose.Content, allTenants));

    /// <summary>The key of the row with one value of a unique key, if a named filter hides that row.</summary>
    public LoadSelect Hidden(RowLayout layout, Column[] unique, bool allTenants) => _hidden.GetOrAdd((layout, unique, allTenants), _ =>
    {
        var translation = new Translation(model, allTenants, []);
        var arguments = Array.ConvertAll(unique, column => new Argument(translation.Arguments.Reserve(), column.Type.Store));
        var rows = Visibility.Objects(translation, layout.Root, filtered: false);
        var item = (EntityOperand)rows.Element;
        rows.Where.AddRange(unique.Select((column, i) => Logic.Equal(((TableSource)rows.From)[column], arguments[i])));
        rows.Where.Add(Logic.Not(Visibility.Filters(translation, item)));
        return new(rows.Select(item.Row.Key), translation.Arguments, unique.Length);
    });

    /// <summary>Whether the store must say which key matched: a text key may match another spelling, and a composite one needs a join.</summary>
    public static bool IsPositional(RowLayout layout) => layout.Key is not [{ Column.Type.Kind: not ValueKind.Text }];

    private LoadSelect Get(Wanted wanted) => _built.TryGetValue(wanted, out var select) ? select : _built.GetOrAdd(wanted, Build(wanted));

    private LoadSelect Build(Wanted wanted)
    {
        var translation = new Translation(model, wanted.AllTenants, wanted.IgnoredFilters?.Split('\n') ?? []);
        var entity = wanted.Subject as EntityModel ?? ((Member)wanted.Subject).Entity;
        var keyParts = wanted.Purpose is Purpose.Key or Purpose.FilteredKey ? entity.Layout.Key.Length : 1;
        for (var i = 0; i < keyParts; i++)
        {
            translation.Arguments.Reserve();
        }

        return wanted.Subject is CollectionMember member ? Items(translation, member) : new(Objects(translation, entity, wanted), translation.Arguments, keyParts);
    }

    private static LoadSelect Items(Translation translation, CollectionMember member)
    {
        var (rows, owner) = Collections.Items(translation, member);
        var outputs = ((EntityOperand)rows.Element).Row.Outputs(member.Target);
        var isPositional = IsPositional(member.Entity.Layout);

        // An item's row mostly holds its owner's key already.
        var held = isPositional ? null : Place(outputs, owner[0]);

        // A server that sorts sends nothing until it has read everything, so the loader does the simple sorts.
        var rank = member.ItemKey is null && rows.FullOrder is [{ IsDescending: false, Term: { Type.Kind: ValueKind.Integer, IsNullable: false } term }] ? Place(outputs, term) : null;
        var select = KeyLists.Matching(rows, owner, 0, isPositional, matched => held is null ? [.. outputs, matched] : outputs, rank is null ? rows.FullOrder : []);
        return new(select, translation.Arguments, keyParts: 1) { OwnerOutput = held ?? ^1, RankOutput = rank };
    }

    private static int? Place(Scalar[] outputs, Scalar value) =>
        value is ColumnRef wanted && Array.FindIndex(outputs, o => o is ColumnRef c && c.Source == wanted.Source && c.Column == wanted.Column) is >= 0 and var place ? place : null;

    private static Select Objects(Translation translation, EntityModel entity, Wanted wanted)
    {
        var rows = Visibility.Objects(translation, entity, filtered: wanted.Purpose is Purpose.FilteredKey or Purpose.Keys);
        var (row, layout) = (((EntityOperand)rows.Element).Row, entity.Layout);
        var outputs = wanted.Subject is not LazyMember lazy ? row.Outputs(entity)
            : [.. layout.Slots.Select(slot => layout.Key.Contains(slot) || slot == layout.Version || lazy.Slots.Contains(slot) ? row[slot] : Logic.Null(slot.Column.Type))];
        if (wanted.Purpose == Purpose.Referenced)
        {
            return KeyLists.Matching(rows, row.Key, 0, IsPositional(layout), matched => IsPositional(layout) ? [.. outputs, matched] : outputs, []);
        }

        rows.Where.Insert(0, wanted.Purpose is Purpose.Key or Purpose.FilteredKey
            ? Logic.And(row.Key.Select((part, i) => Logic.Equal(part, new Argument(i, part.Type.Store))))
            : KeyLists.Holds(row.Key, 0));
        return rows.Select(outputs);
    }

    private readonly record struct Wanted(object Subject, Purpose Purpose, bool AllTenants, string? IgnoredFilters = null);
}
