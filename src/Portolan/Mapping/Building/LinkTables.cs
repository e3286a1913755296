using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Makes the tables of many-to-many relations. Both sides of a relation get the same one.</summary>
internal sealed class LinkTables(TableSet tables, List<string> problems)
{
    private readonly Dictionary<Table, TablePart> _parts = [];

    /// <summary>Links one side. <paramref name="partner"/> is the other side, where only one of the two names the table.</summary>
    public void Add(FieldPlan plan, FieldPlan? partner)
    {
        // One side decides the names and the order of the key for both.
        var leads = partner is null || plan.Config.Through is not null || (partner.Config.Through is null && string.CompareOrdinal(plan.Label, partner.Label) < 0);
        if (Build(leads ? plan : partner!, leads ? partner : plan) is { } link)
        {
            ((CollectionMember)plan.Member!).Through = leads ? link : new(link.Part, link.TargetKey, link.OwnerKey);
        }
    }

    private LinkTable? Build(FieldPlan plan, FieldPlan? partner)
    {
        var (owner, target, through) = (plan.Owner, plan.Target!, plan.Config.Through);
        var (ownerKey, targetKey, isSelf) = (owner.Layout.Key, target.Layout.Key, owner == target);
        var ownerNames = through?.OwnerColumns ?? LinkFactory.DefaultNames(isSelf && partner is not null ? partner.Stem : owner.Stem, ownerKey);
        var targetNames = through?.ItemColumns ?? LinkFactory.DefaultNames(isSelf ? plan.Stem : target.Stem, targetKey);
        if (ownerKey.Length == 0 || targetKey.Length == 0 || ownerNames.Length != ownerKey.Length || targetNames.Length != targetKey.Length)
        {
            problems.Add($"{plan.Label} needs a column for each part of two keys: {ownerKey.Length} for {owner.Name} and {targetKey.Length} for {target.Name}. Give both classes a key, and name as many columns in Through.");
            return null;
        }

        var table = tables.Table(through?.Table ?? owner.Stem + (isSelf ? plan.Stem : target.Stem), owner.Root.Config.Schema, plan.Label, owner.Naming);
        var (ownerColumns, targetColumns) = (Columns(ownerNames, ownerKey), Columns(targetNames, targetKey));
        Column[] key = [.. ownerColumns.Union(targetColumns)];
        if (key.Length == Math.Max(ownerKey.Length, targetKey.Length))
        {
            problems.Add($"{plan.Label} keeps both keys in the column {key[0]}. Give Through two different columns.");
            return null;
        }

        tables.SetKey(table, key, plan.Label);
        if (!_parts.TryGetValue(table, out var part))
        {
            _parts[table] = part = new(table) { Key = table.Key };
            for (var i = 0; i < part.Key.Length; i++)
            {
                part.Columns.Add(new(part.Key[i], i));
            }
        }

        return new(part, ownerColumns, targetColumns);

        Column[] Columns(string[] names, Slot[] slots) => [.. names.Select((name, i) => tables.Column(table, name, ColumnSpec.Of(slots[i]), plan.Label))];
    }
}
