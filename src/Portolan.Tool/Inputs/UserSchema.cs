namespace Portolan.Tool;

/// <summary>The tables of a database, but for Portolan's own.</summary>
internal static class UserSchema
{
    public static async Task<LiveSchema> ReadAsync(DataStore store, CancellationToken cancellationToken)
    {
        var live = await store.Backend.As<SqlStore>()!.ReadSchemaAsync(cancellationToken);
        var tables = live.Tables.Where(t => !MigrationHistory.IsOwn(t.Name)).OrderBy(t => t.Schema, StringComparer.Ordinal).ThenBy(t => t.Name, StringComparer.Ordinal);
        return new LiveSchema([.. tables], live.TableNames, live.ColumnNames, live.DefaultSchema);
    }
}
