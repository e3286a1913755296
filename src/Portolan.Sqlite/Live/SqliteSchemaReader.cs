using Microsoft.Data.Sqlite;

namespace Portolan.Sqlite;

/// <summary>Reads the live schema from SQLite's pragmas.</summary>
internal sealed class SqliteSchemaReader(SqliteHandle handle, IReadOnlyList<Table> mapped)
{
    /// <summary>A schema with these tables. SQLite has no schemas, and ignores the case of names.</summary>
    public static LiveSchema SchemaOf(IReadOnlyList<LiveTable> tables, bool isUtf8 = true) =>
        new(tables, StringComparer.OrdinalIgnoreCase, StringComparer.OrdinalIgnoreCase) { HasSchemas = false, Encoding = isUtf8 ? null : "UTF-16" };

    public LiveSchema Read(bool mappedOnly)
    {
        // The open statement holds one snapshot for all the others.
        using var objects = handle.Prepare(
            "SELECT type, name, tbl_name, sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite\\_%' ESCAPE '\\' ORDER BY type IN ('index', 'trigger'), rowid");
        var tables = new Dictionary<string, LiveTable>(StringComparer.OrdinalIgnoreCase);
        var hidden = mappedOnly ? [] : Shadows();
        while (objects.Step())
        {
            var (type, name, definition) = (objects.Text(0), objects.Text(1)!, objects.Text(3)!);
            var map = mapped.FirstOrDefault(t => t.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (type == "trigger")
            {
                tables.GetValueOrDefault(objects.Text(2)!)?.Triggers.Add((name, definition));
            }
            else if (type != "index" && (map is not null || !(mappedOnly || hidden.Contains(name))))
            {
                tables[name] = ReadTable(new LiveTable(name) { IsView = type == "view", Definition = definition }, map);
            }
        }

        foreach (var table in mappedOnly ? [] : tables.Values.ToList())
        {
            ReadForeignKeys(table, tables);
        }

        return SchemaOf([.. tables.Values], handle.Scalar("PRAGMA encoding") == "UTF-8");
    }

    private static string Quote(string name) => Dialect.QuoteName(name);

    private HashSet<string> Shadows()
    {
        HashSet<string> names = [];
        using var rows = handle.Prepare("SELECT name FROM pragma_table_list WHERE type = 'shadow'");
        while (rows.Step())
        {
            names.Add(rows.Text(0)!);
        }

        return names;
    }

    private SqliteStatement Ask(string sql, string name)
    {
        var statement = handle.Prepare(sql);
        statement.Bind(1, Value.Of(name));
        return statement;
    }

    private LiveTable ReadTable(LiveTable table, Table? map)
    {
        try
        {
            ReadColumns(table);
        }
        catch (SqliteException error) when (error.SqliteErrorCode == Sqlite3.Error)
        {
            // A view over a table that is gone, or a virtual table of another program's, has no columns that we can use.
            return table;
        }

        var hasKeyIndex = ReadIndexes(table);
        for (var i = 0; i < table.Columns.Count; i++)
        {
            var column = table.Columns[i];
            var traits = (ColumnTraits)column.Detail!;
            if (table.Key is [var key] && key == column.Name && !hasKeyIndex)
            {
                // A key that needs no index is the row's own number.
                (table.Columns[i], traits.IsIndexed) = (column with { IsIdentity = true, IsNullable = false }, true);
            }

            if (map?.FindColumn(column.Name) is { Type.Store: StoreType.Guid } guid && column.NativeType != SqliteTypes.Name(guid.Type))
            {
                traits.GuidForm = SampleGuid(table, column);
            }
        }

        return table;
    }

    private void ReadColumns(LiveTable table)
    {
        var key = new SortedList<int, string>();
        using var rows = Ask("SELECT name, type, \"notnull\", dflt_value, pk, hidden FROM pragma_table_xinfo(?1) WHERE hidden <> 1", table.Name);
        while (rows.Step())
        {
            var (name, type) = (rows.Text(0)!, rows.Text(1) ?? "");
            var collation = table.IsView ? null : Collation(table.Name, name);
            table.Columns.Add(new LiveColumn(name, type)
            {
                Type = SqliteTypes.Suggested(type),
                IsNullable = rows.Integer(2) == 0,
                Default = rows.Text(3),
                IsComputed = rows.Integer(5) > 1,
                Collation = collation,
                EqualsOrdinally = collation is "BINARY" or null,
                SortsOrdinally = collation is "BINARY" or null,
                Detail = new ColumnTraits(),
            });
            if (rows.Integer(4) > 0)
            {
                key[(int)rows.Integer(4)] = name;
            }
        }

        table.Key.AddRange(key.Values);
    }

    private unsafe string? Collation(string table, string column)
    {
        byte* collation;
        return Sqlite3.sqlite3_table_column_metadata(handle.Pointer, "main", table, column, null, &collation, null, null, null) == Sqlite3.Ok
            ? Sqlite3.Text(collation).ToUpperInvariant()
            : null;
    }

    // Says whether the primary key has an index of its own.
    private bool ReadIndexes(LiveTable table)
    {
        var hasKeyIndex = false;
        using var rows = Ask(
            "SELECT i.name, i.\"unique\", i.origin, i.partial, (SELECT sql FROM sqlite_schema WHERE name = i.name) FROM pragma_index_list(?1) AS i ORDER BY i.seq DESC", table.Name);
        while (rows.Step())
        {
            var index = ReadTerms(table, new LiveIndex(rows.Text(0)!, [], rows.Integer(1) != 0)
            {
                IsConstraint = rows.Text(2) != "c",
                IsPartial = rows.Integer(3) != 0,
                Definition = rows.Text(4),
            });
            if (rows.Text(2) == "pk")
            {
                hasKeyIndex = true;
            }
            else
            {
                table.Indexes.Add(index);
            }
        }

        return hasKeyIndex;
    }

    private LiveIndex ReadTerms(LiveTable table, LiveIndex index)
    {
        List<string?> columns = [];
        string? problem = null;
        using var rows = Ask("SELECT name, upper(coll) FROM pragma_index_xinfo(?1) WHERE key", index.Name);
        while (rows.Step())
        {
            var (name, collation) = (rows.Text(0), rows.Text(1));
            if (table.Columns.Find(c => c.Name == name) is { Detail: ColumnTraits traits } column)
            {
                traits.IsIndexed = true;
                traits.IndexCollation ??= collation is "NOCASE" or "RTRIM" ? collation : null;
                problem ??= collation != column.Collation && collation != "BINARY" ? $"it orders {name} by the collation {collation}" : null;
                if (columns is [.., null] && index.Definition!.Contains(SqliteComparisons.Whole(Quote(column.Name)), StringComparison.Ordinal))
                {
                    traits.HasWholeIndex = true;
                    columns.RemoveAt(columns.Count - 1);
                }
            }

            columns.Add(name);
        }

        return index with { Columns = columns, SortProblem = problem };
    }

    private void ReadForeignKeys(LiveTable table, Dictionary<string, LiveTable> tables)
    {
        List<(long Id, string Target, string From, string? To, string OnDelete)> parts = [];
        using var rows = Ask("SELECT id, \"table\", \"from\", \"to\", on_delete FROM pragma_foreign_key_list(?1) ORDER BY id DESC, seq", table.Name);
        while (table.Columns.Count > 0 && rows.Step())
        {
            parts.Add((rows.Integer(0), rows.Text(1)!, rows.Text(2)!, rows.Text(3), rows.Text(4)!));
        }

        foreach (var key in parts.GroupBy(p => p.Id))
        {
            // A foreign key may spell its target in another case, and leave out the columns of its key.
            var (first, target) = (key.First(), tables.GetValueOrDefault(key.First().Target));
            var columns = first.To is null
                ? target?.Key ?? []
                : key.Select(p => target?.Columns.Find(c => c.Name.Equals(p.To, StringComparison.OrdinalIgnoreCase))?.Name ?? p.To!);
            table.ForeignKeys.Add(new LiveForeignKey(null, [.. key.Select(p => p.From)], null, target?.Name ?? first.Target, [.. columns]) { OnDelete = first.OnDelete });
        }
    }

    private ColumnForm? SampleGuid(LiveTable table, LiveColumn column)
    {
        using var rows = handle.Prepare($"SELECT t.{Quote(column.Name)} FROM {Quote(table.Name)} AS t LIMIT 100");
        while (rows.Step())
        {
            if (rows.ClassOf(0) == StorageClass.Blob)
            {
                return ColumnForm.GuidBytes;
            }

            if (rows.Text(0) is { } text && text.Any(char.IsAsciiLetter))
            {
                return text.Any(char.IsAsciiLetterLower) ? ColumnForm.GuidLower : ColumnForm.GuidUpper;
            }
        }

        return null;
    }
}
