using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Gives tables their foreign keys and indexes.</summary>
internal static class Constraints
{
    public static void AddAll(List<Draft> drafts, TableSet tables, List<string> problems)
    {
        foreach (var draft in drafts)
        {
            foreach (var index in draft.Config.Indexes)
            {
                AddStatedIndex(draft, index, problems);
            }

            foreach (var part in draft.Parts)
            {
                if (part.Presence is not null)
                {
                    AddForeignKey(part.Key, part == draft.Entity.OwnPart ? draft.Base!.Entity : draft.Entity);
                }
            }

            foreach (var field in draft.AllFields)
            {
                if (field.Member is CollectionMember { Through: { } through } collection)
                {
                    AddForeignKey(through.OwnerKey, collection.Entity);
                    AddForeignKey(through.TargetKey, collection.Target);
                }
            }
        }

        // The first maps of classes decide where a column leads.
        drafts.FindAll(d => d.Config.MapName is null).ForEach(d => d.Links.ForEach(link => AddLink(link, problems)));
        drafts.FindAll(d => d.Config.MapName is not null).ForEach(d => d.Links.ForEach(link => AddLink(link, problems)));
        foreach (var table in tables.All)
        {
            foreach (var key in table.ForeignKeys)
            {
                if (!StartsWith(table.Key, key.Columns) && !table.Indexes.Exists(index => StartsWith(index.Columns, key.Columns)))
                {
                    table.Indexes.Add(new(key.Columns, IsUnique: false));
                }
            }
        }
    }

    private static void AddLink(Link link, List<string> problems)
    {
        var columns = ColumnsOf(link.Slots);
        var (table, target) = (columns[0].Table, PartOf(link.Principal).Table);
        if (Array.Exists(columns, column => column.Table != table))
        {
            problems.Add($"The foreign key of {link.Label} lies in two tables. Keep its columns in one.");
            return;
        }

        var rival = table.ForeignKeys.Find(key => Same(key.Columns, columns) && key.Target != target && !Same(columns, table.Key));
        if (rival is null)
        {
            AddForeignKey(columns, link.Principal);
        }
        else if (link.IsOwnership || link.Principal.MapName is null)
        {
            problems.Add($"{columns[0]} would hold the keys of both {rival.Target} and {target}. Give {(link.Inverses is [var owner, ..] ? owner.Label : link.Label)} its own ForeignKey or Table.");
        }

        foreach (var inverse in link.Inverses)
        {
            if (inverse.IsSingle || inverse is { ItemKey: not null, Target.Item: null })
            {
                AddIndex(inverse.ItemKey is { } name ? [.. columns, name.Column] : columns, isUnique: true);
            }
        }
    }

    private static TablePart PartOf(EntityModel entity) => entity.OwnPart ?? entity.Layout.Parts[0];

    private static void AddForeignKey(Column[] columns, EntityModel principal)
    {
        var part = PartOf(principal);
        var (table, target) = (columns[0].Table, part.Table);
        if (table.IsView || target.IsView || target.Key.Length != columns.Length || !Array.TrueForAll(target.Key, part.Key.Contains))
        {
            return;
        }

        // Another map may have given the table its key in another order.
        var ordered = Array.ConvertAll(target.Key, column => columns[Array.IndexOf(part.Key, column)]);
        if (!table.ForeignKeys.Exists(key => key.Target == target && Same(key.Columns, ordered)))
        {
            table.ForeignKeys.Add(new(ordered, target));
        }
    }

    private static void AddStatedIndex(Draft draft, IndexConfig index, List<string> problems)
    {
        var slots = new List<Slot>();
        foreach (var member in index.Members)
        {
            if (draft.Find(member) is not { Member: { } built })
            {
                if (member.IsIgnored)
                {
                    problems.Add($"{draft.InMap} an index names {member.Written}, which is ignored. Store it, or drop the index.");
                }

                return;
            }

            if (built.Slots.Count == 0)
            {
                problems.Add($"{draft.InMap} an index names {member.Written}, which has no column in this row. Index a member of its items.");
                return;
            }

            slots.AddRange(built.Slots);
        }

        var columns = ColumnsOf([.. slots.Distinct()]);
        var problem = columns.Length == 0 ? "has no members. Name at least one."
            : Array.Exists(columns, c => c.Table != columns[0].Table) ? $"on {columns[0]} reaches into another table. Index the members of one table."
            : Array.Find(columns, c => c.Type.Store == StoreType.Json) is { } json ? $"names the JSON column {json}, which stores cannot compare. Index a member that is a column of its own."
            : null;
        if (problem is null)
        {
            AddIndex(columns, index.IsUnique);
        }
        else
        {
            problems.Add($"{draft.InMap} an index {problem}");
        }
    }

    private static void AddIndex(Column[] columns, bool isUnique)
    {
        var table = columns[0].Table;
        if (!table.IsView && !Same(table.Key, columns) && !table.Indexes.Exists(index => Same(index.Columns, columns) && (index.IsUnique || !isUnique)))
        {
            table.Indexes.RemoveAll(index => Same(index.Columns, columns));
            table.Indexes.Add(new(columns, isUnique));
        }
    }

    private static Column[] ColumnsOf(Slot[] slots) => Array.ConvertAll(slots, slot => slot.Column);

    private static bool Same(Column[] first, Column[] second) => first.Length == second.Length && StartsWith(first, second);

    private static bool StartsWith(Column[] columns, Column[] start)
    {
        var matches = columns.Length >= start.Length;
        for (var i = 0; matches && i < start.Length; i++)
        {
            matches = columns[i] == start[i];
        }

        return matches;
    }
}
