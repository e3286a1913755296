namespace Portolan.Tool;

/// <summary>What a column really holds. For an array, <paramref name="Type"/> is that of its items. One that <paramref name="IsOpaque"/> is held as the server's text for it.</summary>
internal sealed record Contents(ColumnType? Type, string? Note = null, int Dimensions = 0, bool HasNullItems = false, bool IsGuess = false, bool IsOpaque = false);

/// <summary>Questions about one column, each a number for a row, and what their highest answers mean.</summary>
internal sealed record Probe(string[] Tests, Func<int[], Contents> Judge);

/// <summary>Looks at the rows where the schema does not tell enough. SQLite lets any column hold anything, and its keys may not have been kept.</summary>
internal sealed class Survey
{
    // SQLite gives at most 2000 columns in a result.
    private const int ColumnsAtOnce = 200;

    // A server may be in use, and its tables very large.
    private const int ServerRows = 100_000;

    private readonly SqlStoreConnection _connection;
    private readonly Dialect _dialect;
    private readonly string _kind;

    private Survey(SqlStoreConnection connection, Dialect dialect, string kind) => (_connection, _dialect, _kind) = (connection, dialect, kind);

    public Dictionary<LiveColumn, Contents> Contents { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The foreign keys of which some rows lead nowhere.</summary>
    public HashSet<LiveForeignKey> Dangling { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The tables in whose primary key some row has a null.</summary>
    public HashSet<LiveTable> WithNullKeys { get; } = [];

    public static async Task<Survey> RunAsync(DataStore store, string kind, LiveSchema schema, Action<string> progress, CancellationToken cancellationToken)
    {
        var sql = store.Backend.As<SqlStore>()!;
        await using var connection = sql.Connect();
        var survey = new Survey(connection, sql.CreateDialect(schema), kind);
        foreach (var table in schema.Tables)
        {
            progress($"Looking at the rows of {table}");
            await survey.ProbeColumnsAsync(table, cancellationToken);
            if (kind == StoreAddress.Sqlite)
            {
                await survey.ProbeKeysAsync(table, schema, cancellationToken);
            }
        }

        return survey;
    }

    private async Task ProbeColumnsAsync(LiveTable table, CancellationToken cancellationToken)
    {
        table.Columns.ForEach(c => Contents[c] = ServerColumn.Declared(c, _kind));
        var probes = table.Columns.Select(c => (Column: c, Probe: ProbeOf(c)!)).Where(p => p.Probe is not null);
        foreach (var chunk in probes.Chunk(ColumnsAtOnce))
        {
            var source = _kind == StoreAddress.Sqlite ? Name(table)
                : $"(SELECT {string.Join(", ", chunk.Select(p => _dialect.Quote(p.Column.Name)))} FROM {Name(table)} LIMIT {ServerRows}) AS sample";
            var outputs = chunk.SelectMany(p => p.Probe.Tests).Select(test => $"max({test})").ToList();
            var rows = await _connection.QueryAsync($"SELECT {string.Join(", ", outputs)} FROM {source}", [.. outputs.Select(_ => (ColumnType)StoreType.Int64)], cancellationToken);
            var answers = new Queue<int>(rows[0].Select(v => (int)v.Integer));
            foreach (var (column, probe) in chunk)
            {
                Contents[column] = probe.Judge(Array.ConvertAll(probe.Tests, _ => answers.Dequeue()));
            }
        }
    }

    private Probe? ProbeOf(LiveColumn column) => _kind == StoreAddress.Sqlite
        ? new(LooseColumn.Tests(_dialect.Quote(column.Name), column), answers => LooseColumn.Judge(column, answers))
        : ServerColumn.ProbeOf(_dialect.Quote(column.Name), column, _kind);

    private async Task ProbeKeysAsync(LiveTable table, LiveSchema schema, CancellationToken cancellationToken)
    {
        async Task<bool> AnyAsync(string condition) =>
            (await _connection.QueryAsync($"SELECT 1 FROM {Name(table)} AS own WHERE {condition} LIMIT 1", [StoreType.Int64], cancellationToken)).Count > 0;

        if (table.Key.Count > 0 && await AnyAsync(string.Join(" OR ", table.Key.Select(c => $"{_dialect.Quote(c)} IS NULL"))))
        {
            WithNullKeys.Add(table);
        }

        foreach (var key in table.ForeignKeys)
        {
            if (schema.Find(key.TargetSchema, key.Target) is { Key.Count: > 0 } target && key.Columns.Count == key.TargetColumns.Count && target.IsUniqueOn(key.TargetColumns, schema.ColumnNames))
            {
                var matches = key.TargetColumns.Zip(key.Columns, (theirs, ours) => $"target.{_dialect.Quote(theirs)} = own.{_dialect.Quote(ours)}");
                var given = key.Columns.Select(c => $"own.{_dialect.Quote(c)} IS NOT NULL");
                if (await AnyAsync($"{string.Join(" AND ", given)} AND NOT EXISTS (SELECT 1 FROM {Name(target)} AS target WHERE {string.Join(" AND ", matches)})"))
                {
                    Dangling.Add(key);
                }
            }
        }
    }

    private string Name(LiveTable table) => _dialect.TableName(table.Schema, table.Name);
}
