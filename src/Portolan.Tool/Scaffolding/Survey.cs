namespace Portolan.Tool;

/// <summary>What a column really holds. For an array, <paramref name="Type"/> is that of its items.</summary>
internal sealed record Contents(ColumnType? Type, string? Note = null, int Dimensions = 0, bool HasNullItems = false, bool IsGuess = false);

/// <summary>Looks at the rows where a declared type does not tell enough: SQLite lets any column hold anything, and an array may nest or hold nulls.</summary>
internal static class Survey
{
    // SQLite gives at most 2000 columns in a result.
    private const int ColumnsAtOnce = 200;

    public static async Task<Dictionary<LiveColumn, Contents>> RunAsync(DataStore store, string kind, LiveSchema schema, Action<string> progress, CancellationToken cancellationToken)
    {
        Dictionary<LiveColumn, Contents> found = new(ReferenceEqualityComparer.Instance);
        var sql = store.Backend.As<SqlStore>()!;
        var dialect = sql.CreateDialect(schema);
        await using var connection = sql.Connect();
        foreach (var table in schema.Tables)
        {
            table.Columns.ForEach(c => found[c] = new(c.Type, Dimensions: c.IsArray ? 1 : 0));
            foreach (var columns in table.Columns.Where(c => c.IsArray || kind == StoreAddress.Sqlite).Chunk(ColumnsAtOnce))
            {
                progress($"Looking at the rows of {table}");
                var tests = Array.ConvertAll(columns, c => c.IsArray ? ArrayTests(dialect.Quote(c.Name)) : LooseColumn.Tests(dialect.Quote(c.Name), c));
                var outputs = tests.SelectMany(t => t).Select(t => $"max({t})").ToList();
                var rows = await connection.QueryAsync(
                    $"SELECT {string.Join(", ", outputs)} FROM {dialect.TableName(table.Schema, table.Name)}", [.. outputs.Select(_ => (ColumnType)StoreType.Int64)], cancellationToken);
                foreach (var (column, answers) in columns.Zip(rows[0].Select(v => (int)v.Integer).Chunk(tests[0].Length)))
                {
                    found[column] = column.IsArray ? new(column.Type, null, Math.Max(1, answers[0]), answers[1] > 0) : LooseColumn.Judge(column, answers);
                }
            }
        }

        return found;
    }

    private static string[] ArrayTests(string column) => [$"array_ndims({column})", $"(EXISTS (SELECT FROM unnest({column}) AS item(v) WHERE v IS NULL))::int"];
}
