namespace Portolan;

/// <summary>What the maps cannot say about the next migration. A column is written <c>Table.Column</c>, with the table's new name.</summary>
public sealed class MigrationOptions
{
    /// <summary>Each renamed table or column, with its new name alone: <c>["Order.Note"] = "Comment"</c>.</summary>
    public IDictionary<string, string> Renames { get; } = new Dictionary<string, string>(StringComparer.Ordinal);

    /// <summary>For each column that becomes required, the SQL expression that existing rows get: <c>["Order.Status"] = "'open'"</c>.</summary>
    public IDictionary<string, string> Values { get; } = new Dictionary<string, string>(StringComparer.Ordinal);

    /// <summary>Consents to dropping tables and columns, and to types that hold less.</summary>
    public bool AllowDataLoss { get; init; }
}
