namespace Portolan.PostgreSql;

internal sealed class PostgreSqlSchema(IReadOnlyList<LiveTable> tables, string? defaultSchema, bool hasIcu)
    : LiveSchema(tables, Identifiers.Instance, Identifiers.Instance, defaultSchema)
{
    /// <summary>The database has ICU's root collation.</summary>
    public bool HasIcu { get; } = hasIcu;
}
