namespace Portolan.Sql;

/// <summary>The wording of errors that the SQL stores share.</summary>
internal static class SqlErrors
{
    public static MappingException MissingTable(Table table, string database, Exception? cause = null) =>
        new($"{table.Label} is mapped to the table {table}, which {database} does not have. "
            + "Call store.Schema.CreateAsync() or apply the migrations, or name the right table with map.Table(...).", cause);

    public static MappingException MissingColumn(Column column, string database, Exception? cause = null) =>
        new($"{column.Label} is mapped to the column {column.Name}, which the table {column.Table} in {database} does not have. "
            + "Call store.Schema.CreateAsync() or apply the migrations, name the right column with Column(...), or leave the member out with map.Ignore(...).", cause);

    public static StoreUnavailableException ConnectionLost(Exception? cause) =>
        new("The connection to the database was lost, and work that was not committed is undone. Run it again, or use DataStore.RunAsync.", cause) { IsTransient = true };

    public static CommitUnknownException CommitUnknown(Exception? cause) =>
        new("The database did not confirm the commit, so the work may or may not be saved. Read the data to find out before running it again.", cause);
}
