namespace Portolan.Tool;

/// <summary>Gives a class its properties, in the order of its columns, and finds those that make its key and indexes.</summary>
internal static class Members
{
    public static void Add(PlannedClass planned, List<(Relation Relation, bool LeadsBack)> relations, Scalars scalars, Scaffold scaffold)
    {
        var (table, key) = (planned.Table, scaffold.ColumnsOf(planned.Table, planned.Key));

        // A reference stands for its columns unless another, or the key, needs some of them too.
        var plain = table.Columns.FindAll(column => relations.FindAll(r => r.Relation.Columns.Contains(column)) switch
        {
            [var (only, leadsBack)] => key.Contains(column) && (leadsBack || !key.Skip(key.IndexOf(only.Columns[0])).Take(only.Columns.Count).SequenceEqual(only.Columns)),
            _ => true,
        });

        // The conventions would take a member of these names for a key, and so merge rows that differ.
        planned.Taken.UnionWith(key.Count == 0 ? ["Id", $"{planned.Name}Id"] : []);

        // No other member may be named as a foreign key's column is, or it would be taken to hold it.
        planned.Taken.UnionWith(table.Columns.Except(plain).Select(c => Names.Pascal(c.Name, "Column")).Where(name => Names.Stem(name) is not null));
        List<PlannedMember> members = [.. plain.Select(column => scalars.For(planned, column, key)).OfType<PlannedMember>()];
        members.AddRange(relations.Select(r => Reference(planned, r.Relation, key)));
        planned.Members.AddRange(members.OrderBy(m => m.Columns.Max(table.Columns.IndexOf)));
        planned.KeyMembers.AddRange(Spelling(planned, key) ?? []);

        foreach (var index in table.Indexes)
        {
            var columns = scaffold.ColumnsOf(table, index.Columns);
            if (index.IsPartial || columns.Count < index.Columns.Count || !columns.TrueForAll(scaffold.IsComparable) || Spelling(planned, columns) is not { } spelled)
            {
                scaffold.Notes.Add($"The index {index.Name} on {table} is not in the map, which can state only indexes on whole members.");
            }
            else if (!columns.SequenceEqual(key) && (index.IsUnique || spelled is not [{ Target: not null }]) && !planned.Indexes.Exists(i => i.IsUnique == index.IsUnique && i.Members.SequenceEqual(spelled)))
            {
                planned.Indexes.Add((spelled, index.IsUnique));
            }
        }
    }

    private static PlannedMember Reference(PlannedClass owner, Relation relation, List<LiveColumn> key)
    {
        var (target, last) = (relation.Target, Names.Pascal(relation.Columns[^1].Name, "Column"));
        var targetKey = Names.Pascal(target.Key[^1], "Column");
        var stem = Names.Stem(last) ?? (last.Length > targetKey.Length && last.EndsWith(targetKey, StringComparison.Ordinal) ? last[..^targetKey.Length] : null);
        var name = last == targetKey || last == "Id" ? target.Name : stem ?? (relation.Columns.Count == 1 ? last : target.Name);
        var isNullable = relation.Columns.Exists(c => c.IsNullable && !key.Contains(c));
        return new(Names.Claim(owner.Taken, name, name == target.Name ? $"Related{name}" : name + target.Name), $"Ref<{target.Name}>", relation.Columns, isNullable) { Target = target };
    }

    // The members whose columns, one after another, are these. A plain member is preferred.
    private static List<PlannedMember>? Spelling(PlannedClass planned, List<LiveColumn> columns)
    {
        List<PlannedMember> members = [];
        for (var at = 0; at < columns.Count; at += members[^1].Columns.Except(columns.Take(at)).Count())
        {
            var next = planned.Members.OrderBy(m => m.Target is not null).FirstOrDefault(m =>
                m.Columns.Except(columns.Take(at)).ToList() is [_, ..] fresh && columns.Skip(at).Take(fresh.Count).SequenceEqual(fresh));
            if (next is null)
            {
                return null;
            }

            members.Add(next);
        }

        return members;
    }
}
