namespace Portolan.Sql;

/// <summary>Compares the mapped tables with the live ones. The rows of the columns in <paramref name="borneOut"/> fit their members, whatever is declared.</summary>
internal sealed class SchemaCheck(Dialect dialect, IReadOnlySet<Column> borneOut, SchemaFindings findings)
{
    private const string Add = "Call store.Schema.CreateAsync() or apply the migrations";

    private readonly LiveSchema _live = dialect.Live;

    public void Run(IReadOnlyList<Table> tables)
    {
        foreach (var table in tables)
        {
            if (_live.Find(table) is not { } live)
            {
                findings.Faults.Add(table.IsView
                    ? $"The view {table} of {table.Label} is missing. Create it in a migration, or name the right one in the map."
                    : $"The table {table} of {table.Label} is missing. {Add}, or name the right table with map.Table(...).");
                continue;
            }

            CheckColumns(table, live);
            if (!table.IsView && !live.IsView)
            {
                CheckKeys(table, live);
                CheckIndexes(table, live);
            }
        }

        findings.Advice.AddRange(_live.Tables.Except(tables.Select(_live.Find)).Where(t => t is { IsView: false } && !MigrationHistory.IsOwn(t.Name))
            .Select(t => $"No map uses the table {t}. Map it, or drop it if nothing else needs it."));
    }

    private static string List(IEnumerable<string?> names) => $"({string.Join(", ", names.Select(n => n ?? "an expression"))})";

    private static string[] Names(Column[] columns) => Array.ConvertAll(columns, c => c.Name);

    private void CheckColumns(Table table, LiveTable live)
    {
        var isWritten = !table.IsView && !live.IsView;
        foreach (var column in table.Columns.Where(dialect.Schema.Stores))
        {
            if (_live.Find(live, column.Name) is { } found)
            {
                new ColumnCheck(column, found, dialect, findings).Run(isWritten, borneOut.Contains(column));
            }
            else
            {
                findings.Faults.Add($"The column {column} of {column.Label} is missing. {Add}, or name the right column with Column(...).");
            }
        }

        foreach (var extra in live.Columns.Where(c => isWritten && !table.Columns.Exists(m => _live.ColumnNames.Equals(m.Name, c.Name))))
        {
            if (extra is { IsNullable: false, Default: null, IsIdentity: false, IsComputed: false })
            {
                findings.Faults.Add($"The column {table}.{extra.Name} is required and not mapped, so no {table.Label} can be added. Map it, or give it a default.");
            }
            else
            {
                findings.Advice.Add($"No member uses the column {table}.{extra.Name}. Map it, or drop it if nothing else needs it.");
            }
        }
    }

    private void CheckKeys(Table table, LiveTable live)
    {
        if (table.Key.Length > 0 && !Same(live.Key, table.Key))
        {
            var isUnique = SchemaAdditions.IsCovered(new TableIndex(table.Key, IsUnique: true), table, _live);
            (isUnique ? findings.Advice : findings.Faults).Add(
                $"The key of {table.Label} is {List(Names(table.Key))}, but the table {table} has {(live.Key.Count == 0 ? "no primary key" : $"the primary key {List(live.Key)}")}. "
                + "Make them the same, with map.Key(...) or a migration.");
        }

        bool Matches(ForeignKey key, LiveForeignKey other) => Same(other.Columns, key.Columns) && _live.Find(other.TargetSchema, other.Target) == _live.Find(key.Target);

        findings.Advice.AddRange(table.ForeignKeys.Where(k => _live.Find(k.Target) is { IsView: false } && k.Columns.All(c => _live.Find(c) is not null) && !live.ForeignKeys.Exists(o => Matches(k, o)))
            .Select(k => $"The table {table} has no foreign key from {List(Names(k.Columns))} to {k.Target}, so it takes references to rows that do not exist. Add one in a migration."));
        findings.Advice.AddRange(live.ForeignKeys.Where(o => !table.ForeignKeys.Exists(k => Matches(k, o)))
            .Select(o => $"The maps do not know the foreign key from {table} {List(o.Columns)} to {o.Target}, so a save is not ordered by it. Declare it with References."));
    }

    private void CheckIndexes(Table table, LiveTable live)
    {
        var indexes = table.Indexes.FindAll(i => i.Columns.All(dialect.Schema.Stores));
        foreach (var index in indexes)
        {
            var (name, serving) = ($"{table} {List(Names(index.Columns))}", live.Indexes.FindAll(i => SchemaAdditions.Covers(i, index, _live)));
            if (!SchemaAdditions.IsCovered(index, table, _live))
            {
                (index.IsUnique ? findings.Faults : findings.Advice).Add(index.IsUnique
                    ? $"The unique index on {name} is missing, so the table takes duplicates. {Add}."
                    : $"The index on {name} is missing, so queries on it read the whole table. {Add}.");
            }
            else if (serving is [var first, ..] && serving.TrueForAll(i => i.SortProblem is not null))
            {
                findings.Advice.Add($"The index {first.Name} on {name} cannot serve Portolan's sorts, because {first.SortProblem}. If you sort by it, drop it and let Portolan create its own.");
            }
        }

        findings.Advice.AddRange(live.Indexes.Where(i => i.IsUnique && !Same(i.Columns, table.Key) && !indexes.Exists(m => m.IsUnique && Same(i.Columns, m.Columns)))
            .Select(i => $"The maps do not know the unique index {i.Name} on {table} {List(i.Columns)}, so a save is not ordered by it. Declare it with Unique."));
        findings.Advice.AddRange(live.Indexes.Where(i => !i.IsUnique && !indexes.Exists(m => SchemaAdditions.Covers(i, m, _live)) && !table.ForeignKeys.Exists(k => Same(i.Columns, k.Columns)))
            .Select(i => $"The maps do not declare the index {i.Name} on {table} {List(i.Columns)}, so a new database would lack it. Declare it with Index."));

        var leading = live.Indexes.Select(i => i.Columns[0]).Concat(live.Key.Take(1)).ToHashSet(_live.ColumnNames);
        foreach (var column in table.Columns.Where(c => leading.Contains(c.Name)))
        {
            if (_live.Find(column) is { } found && dialect.Schema.SortProblem(column, found) is { } problem)
            {
                findings.Advice.Add($"The index on {column} cannot serve sorts by {column.Label}, because {problem}");
            }
        }
    }

    private bool Same(IEnumerable<string?> names, Column[] columns) => names.ToHashSet(_live.ColumnNames).SetEquals(Names(columns));
}
