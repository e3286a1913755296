namespace Portolan.MySql;

/// <summary>Reads the catalogue of the connection's database, and of any other that a map names.</summary>
internal sealed class MySqlSchemaReader(SqlStoreConnection connection, ServerTraits server)
{
    private readonly List<LiveTable> _tables = [];
    private readonly StringComparer _tableNames = server.FoldsTableNames ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    public async Task<LiveSchema> ReadAsync(IReadOnlyList<Table> mapped, CancellationToken cancellationToken)
    {
        // One database at a time: MariaDB opens the tables of them all unless the name is a plain constant.
        foreach (var database in mapped.Select(t => t.Schema).Prepend(server.Database).OfType<string>().Distinct(_tableNames))
        {
            await ReadAsync(database, cancellationToken).ConfigureAwait(false);
        }

        return new LiveSchema(_tables, _tableNames, StringComparer.OrdinalIgnoreCase, server.Database);
    }

    private static void AddIndex(LiveTable table, string name, List<string?[]> parts)
    {
        var columns = parts.ConvertAll(p => p[2]);
        if (name == "PRIMARY")
        {
            table.Key.AddRange(columns.OfType<string>());
            return;
        }

        var (isUnique, method) = (parts[0][3] == "0", parts[0][5]);
        table.Indexes.Add(new LiveIndex(name, columns, isUnique)
        {
            // An index on the start of a text finds rows well enough, but it refuses more of them than a unique one would.
            IsPartial = (isUnique && parts.Exists(p => p[4] is not null)) || method is "FULLTEXT" or "SPATIAL",
            SortProblem = parts.Exists(p => p[4] is not null) ? "it holds only the start of each value" : method == "BTREE" ? null : $"it is a {method} index",
        });
    }

    private async Task ReadAsync(string database, CancellationToken cancellationToken)
    {
        var name = TextSql.Literal(database, server.EscapesBackslashes);
        Dictionary<string, LiveTable> tables = new(_tableNames);
        foreach (var row in await RowsAsync(2, $"table_name, table_type FROM information_schema.tables WHERE table_schema = {name} AND table_type NOT IN ('SEQUENCE', 'TEMPORARY') ORDER BY 1").ConfigureAwait(false))
        {
            _tables.Add(tables[row[0]!] = new LiveTable(row[0]!, Qualifier(database)) { IsView = row[1]!.EndsWith("VIEW", StringComparison.Ordinal) });
        }

        foreach (var row in await RowsAsync(9, "table_name, column_name, column_type, character_set_name, collation_name, is_nullable, extra, column_default, generation_expression "
            + $"FROM information_schema.columns WHERE table_schema = {name} ORDER BY ordinal_position").ConfigureAwait(false))
        {
            tables.GetValueOrDefault(row[0]!)?.Columns.Add(Column(row));
        }

        var indexes = await RowsAsync(6, "table_name, index_name, column_name, CONCAT(non_unique), CONCAT(sub_part), index_type "
            + $"FROM information_schema.statistics WHERE table_schema = {name} ORDER BY index_name, seq_in_index").ConfigureAwait(false);
        foreach (var index in indexes.GroupBy(r => (Table: r[0]!, Name: r[1]!)).Where(i => tables.ContainsKey(i.Key.Table)))
        {
            AddIndex(tables[index.Key.Table], index.Key.Name, [.. index]);
        }

        var rules = (await RowsAsync(3, $"table_name, constraint_name, delete_rule FROM information_schema.referential_constraints WHERE constraint_schema = {name}").ConfigureAwait(false))
            .ToLookup(r => (r[0], r[1]), r => r[2]);
        var references = await RowsAsync(6, "table_name, constraint_name, column_name, referenced_table_schema, referenced_table_name, referenced_column_name "
            + $"FROM information_schema.key_column_usage WHERE table_schema = {name} AND referenced_table_name IS NOT NULL ORDER BY constraint_name, ordinal_position").ConfigureAwait(false);
        foreach (var key in references.GroupBy(r => (r[0], r[1])))
        {
            var first = key.First();
            tables.GetValueOrDefault(first[0]!)?.ForeignKeys.Add(new LiveForeignKey(first[1], [.. key.Select(r => r[2]!)], Qualifier(first[3]!), first[4]!, [.. key.Select(r => r[5]!)])
            {
                // To InnoDB the two are one.
                OnDelete = rules[key.Key].FirstOrDefault() is { } rule and not "RESTRICT" ? rule : "NO ACTION",
            });
        }

        async Task<List<string?[]>> RowsAsync(int width, string query) =>
            (await connection.QueryAsync($"SELECT {query}", [.. Enumerable.Repeat<ColumnType>(StoreType.Text, width)], cancellationToken).ConfigureAwait(false))
            .ConvertAll(row => Array.ConvertAll(row, value => (string?)value.Reference));
    }

    private string? Qualifier(string database) => _tableNames.Equals(database, server.Database) ? null : database;

    private LiveColumn Column(string?[] row)
    {
        var (type, collation, extra) = (new NativeType(row[2]!, row[3]), row[4], row[6] ?? "");
        var isOrdinal = collation is null || type.Portable?.Store == StoreType.Guid || collation.EndsWith("_nopad_bin", StringComparison.Ordinal) || collation == server.Ordinal;
        return new LiveColumn(row[1]!, row[2]!)
        {
            Type = type.Portable,
            IsNullable = row[5] == "YES",
            Labels = type.Labels,
            Collation = collation,
            EqualsOrdinally = isOrdinal,
            SortsOrdinally = isOrdinal && type.Labels is null,
            IsIdentity = extra.Contains("auto_increment", StringComparison.OrdinalIgnoreCase),
            IsComputed = row[8] is { Length: > 0 },
            Default = row[8] is { Length: > 0 } formula ? formula : Default(row[7], extra),
            Detail = type,
        };
    }

    // MariaDB gives SQL. MySQL gives the bare value, unless it marks the default as an expression.
    private string? Default(string? stated, string extra) =>
        server.IsMariaDb ? (stated == "NULL" ? null : stated)
        : stated is null || extra.Contains("DEFAULT_GENERATED", StringComparison.Ordinal) || stated.StartsWith("b'", StringComparison.Ordinal) ? stated
        : TextSql.Literal(stated, server.EscapesBackslashes);
}
