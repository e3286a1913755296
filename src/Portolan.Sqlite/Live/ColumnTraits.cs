namespace Portolan.Sqlite;

/// <summary>What a query has to know of a live column beyond its type. It is filled while the schema is read.</summary>
internal sealed class ColumnTraits
{
    public bool IsIndexed { get; set; }

    /// <summary>The built-in collation of an index that calls different texts equal, if it has one.</summary>
    public string? IndexCollation { get; set; }

    /// <summary>An index leads with its whole part, as ours on wide decimals do.</summary>
    public bool HasWholeIndex { get; set; }

    /// <summary>How the GUIDs in it are spelled, going by one of them.</summary>
    public ColumnForm? GuidForm { get; set; }
}
