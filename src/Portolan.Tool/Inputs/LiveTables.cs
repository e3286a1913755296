namespace Portolan.Tool;

internal static class LiveTables
{
    /// <summary>Whether the key or an index lets no two rows agree on these columns.</summary>
    public static bool IsUniqueOn(this LiveTable table, IEnumerable<string> columns, StringComparer names)
    {
        var set = columns.ToHashSet<string?>(names);
        return set.SetEquals(table.Key) || table.Indexes.Exists(i => i is { IsUnique: true, IsPartial: false } && set.SetEquals(i.Columns));
    }
}
