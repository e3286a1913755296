using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Copying;

/// <summary>Pairs the columns of two models by the members that they store, so that names and naming rules may differ.</summary>
internal sealed class ModelMatch
{
    private readonly Dictionary<Column, ColumnPair> _pairs = [];
    private readonly List<string> _problems = [];

    /// <summary>A pair for each of the target's columns that is to be written.</summary>
    /// <exception cref="MappingException">The target has no place for something in the source.</exception>
    public static List<ColumnPair> Of(Model source, Model target)
    {
        // A hand-written mapper's table counts as a view that is not read-only. It is copied if the target has a table for it.
        var match = new ModelMatch();
        var targets = target.Layouts.Where(l => !l.Table.IsView).ToLookup(Identity);
        foreach (var from in source.Layouts.Where(l => !(l.Table.IsView && l.IsReadOnly)))
        {
            if (targets[Identity(from)].FirstOrDefault() is { } to)
            {
                match.Pair(from, to);
            }
            else if (!from.Table.IsView)
            {
                match._problems.Add($"The target does not map {from.Root.Name} to a table, so its rows would be lost. Give both stores the same maps.");
            }
        }

        return match._problems.Count > 0
            ? throw new MappingException([.. match._problems.Distinct()])
            : [.. match._pairs.Values.Where(p => p.To.Fill != ColumnFill.Computed).OrderBy(p => p.To.Ordinal)];
    }

    // Items with no class of their own are told apart by their owner.
    private static (Type, string?, string?) Identity(RowLayout layout) => (layout.Root.ClrType, layout.Root.MapName, layout.Owners.Select(o => o.Label).Min(StringComparer.Ordinal));

    private static Slot? Counterpart(Slot slot, RowLayout from, RowLayout to)
    {
        var peers = to.Slots.FindAll(s => to.Parts.IndexOf(s.Part) == from.Parts.IndexOf(slot.Part));

        // One member can have several columns, and a column none.
        var sameMember = peers.FindAll(s => s.Column.Label == slot.Column.Label);
        return slot == from.Version ? to.Version
            : slot == from.Discriminator ? to.Discriminator
            : sameMember is [var only] ? only
            : (sameMember.Count > 0 ? sameMember : peers).Find(s => s.Name == slot.Name);
    }

    private void Pair(RowLayout from, RowLayout to)
    {
        if (from.Parts.Count != to.Parts.Count || from.Key.Length != to.Key.Length)
        {
            _problems.Add($"The stores differ in the key or the tables of {from.Root.Name}. Give both the same map.");
            return;
        }

        foreach (var slot in from.Slots.Where(s => s.Column.Fill != ColumnFill.Computed || Counterpart(s, from, to) is not null))
        {
            if (Counterpart(slot, from, to) is not { } other)
            {
                Lacks(slot.Column.Label);
            }
            else
            {
                var converts = slot.Codec.ClrType == other.Codec.ClrType && (slot.Codec.Form != other.Codec.Form || slot.Column.Type.Kind != other.Column.Type.Kind);
                Add(converts ? new(slot.Column, other.Column, slot.Codec, other.Codec) : new(slot.Column, other.Column));
            }
        }

        foreach (var (fromPart, toPart) in from.Parts.Zip(to.Parts))
        {
            Add(fromPart.Key, toPart.Key);
        }

        foreach (var relation in from.Relations.OfType<CollectionMember>().Where(r => r.Through is not null))
        {
            if (to.Relations.Find(r => r.Label == relation.Label) is CollectionMember { Through: { } link })
            {
                Add([.. relation.Through!.OwnerKey, .. relation.Through.TargetKey], [.. link.OwnerKey, .. link.TargetKey]);
            }
            else
            {
                Lacks(relation.Label);
            }
        }
    }

    private void Lacks(string label) => _problems.Add($"The target has no place for {label}, so its values would be lost. Give both stores the same map.");

    private void Add(Column[] from, Column[] to)
    {
        foreach (var (source, target) in from.Zip(to))
        {
            Add(new(source, target));
        }
    }

    // A column can be met several times: through two maps of its table, or from both sides of a link table.
    private void Add(ColumnPair pair)
    {
        if (_pairs.TryAdd(pair.To, pair) && pair.Decoder is null && pair.From.Type.Kind != pair.To.Type.Kind)
        {
            _problems.Add($"{pair.From.Label} is stored as {pair.From.Type.Store} in the source and as {pair.To.Type.Store} in the target. Give both the same type.");
        }
    }
}
