namespace Portolan.Sql;

/// <summary>A row of the history. One that stopped has a count of the statements that are done, and the checksum of those alone.</summary>
internal sealed record HistoryRow(int Number, string Name, string Checksum, DateTime AppliedAt, int? Done);

/// <summary>The table that records which migrations have been applied.</summary>
internal sealed class MigrationHistory(Dialect dialect)
{
    private const string Name = "portolan_migrations";

    private static readonly Table Table = Describe();

    public string Create => $"CREATE TABLE IF NOT EXISTS{dialect.Schema.CreateTable(Table)["CREATE TABLE".Length..]}";

    public static bool IsOwn(string table) => table.Equals(Name, StringComparison.OrdinalIgnoreCase);

    public static bool IsIn(LiveSchema live) => live.Find(Table) is not null;

    public static async Task<List<HistoryRow>> ReadAsync(SqlStoreConnection connection, CancellationToken cancellationToken)
    {
        var rows = await connection.QueryAsync(
            $"SELECT number, name, checksum, applied_at, statements_done FROM {Name}", [.. Table.Columns.Select(c => c.Type)], cancellationToken).ConfigureAwait(false);
        return rows.ConvertAll(r => new HistoryRow((int)r[0].Integer, r[1].Text, r[2].Text, r[3].DateTime, r[4].IsNull ? null : (int)r[4].Integer));
    }

    /// <summary>The statement that adds a row, or changes the one with its number.</summary>
    public string Record(HistoryRow row, bool exists)
    {
        Value[] values = [Value.Of(row.Number), Value.Of(row.Name), Value.Of(row.Checksum), Value.Of(row.AppliedAt), row.Done is { } done ? Value.Of(done) : default];
        var pairs = Table.Columns.ConvertAll(c => (c.Name, Sql: values[c.Ordinal].IsNull ? "NULL" : dialect.Schema.Constant(c, values[c.Ordinal])));
        return exists
            ? $"UPDATE {Name} SET {string.Join(", ", pairs.Skip(1).Select(p => $"{p.Name} = {p.Sql}"))} WHERE number = {pairs[0].Sql}"
            : $"INSERT INTO {Name} ({string.Join(", ", pairs.Select(p => p.Name))}) VALUES ({string.Join(", ", pairs.Select(p => p.Sql))})";
    }

    private static Table Describe()
    {
        var table = new Table(Name);
        table.Key = [table.AddColumn("number", StoreType.Int32)];
        table.AddColumn("name", new ColumnType(StoreType.Text, 255));
        table.AddColumn("checksum", new ColumnType(StoreType.Text, 64));
        table.AddColumn("applied_at", StoreType.Instant);
        table.AddColumn("statements_done", StoreType.Int32, nullable: true);
        return table;
    }
}
