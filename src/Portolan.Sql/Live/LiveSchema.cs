namespace Portolan.Sql;

/// <summary>The tables and views that a database has. It does not change once it is read.</summary>
/// <param name="tables">The tables and views, but for the server's own.</param>
/// <param name="tableNames">How the server compares the names of tables and schemas.</param>
/// <param name="columnNames">How the server compares the names of columns.</param>
/// <param name="defaultSchema">The schema that a name without one leads to.</param>
internal class LiveSchema(IReadOnlyList<LiveTable> tables, StringComparer tableNames, StringComparer columnNames, string? defaultSchema = null)
{
    private readonly ILookup<string, LiveTable> _byName = tables.ToLookup(t => t.Name, tableNames);

    public static LiveSchema Empty { get; } = new([], StringComparer.Ordinal, StringComparer.Ordinal);

    public IReadOnlyList<LiveTable> Tables { get; } = tables;

    public StringComparer TableNames { get; } = tableNames;

    public StringComparer ColumnNames { get; } = columnNames;

    public string? DefaultSchema { get; } = defaultSchema;

    /// <summary>Where it is false, a table's schema is ignored.</summary>
    public bool HasSchemas { get; init; } = true;

    /// <summary>The encoding of the database's text, where that is not UTF-8 and changes its order.</summary>
    public string? Encoding { get; init; }

    public LiveTable? Find(string? schema, string name) =>
        _byName[name].FirstOrDefault(t => !HasSchemas || TableNames.Equals(t.Schema ?? DefaultSchema, schema ?? DefaultSchema));

    public LiveTable? Find(Table table) => Find(table.Schema, table.Name);

    public LiveColumn? Find(LiveTable table, string column) => table.Columns.Find(c => ColumnNames.Equals(c.Name, column));

    public LiveColumn? Find(Column column) => Find(column.Table) is { } table ? Find(table, column.Name) : null;
}
