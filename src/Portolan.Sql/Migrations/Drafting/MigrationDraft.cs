namespace Portolan.Sql;

/// <summary>Writes the next migration: renames, then what is dropped, then tables, then the indexes and foreign keys that need them.</summary>
internal sealed class MigrationDraft(Dialect dialect, string system, IReadOnlyList<Migration> earlier)
{
    private readonly SchemaWriter _schema = dialect.Schema;
    private readonly ChangeWriter _writer = dialect.Schema.Changes;
    private readonly List<string> _statements = [];
    private readonly List<string> _problems = [];

    /// <summary>The file's text; null if the maps and the earlier migrations agree.</summary>
    public string? Write(IReadOnlyList<Table> mapped, MigrationOptions options)
    {
        var (before, tables) = (SchemaSnapshot.Read(earlier, system), mapped.Where(t => !t.IsView).ToList());
        _statements.AddRange(Renaming.Apply(before, tables, options.Renames, _writer, _problems));
        var dropped = before.FindAll(old => !tables.Exists(t => t.ToString() == old.ToString()));
        var changes = before.Except(dropped).Select(old => new TableChange(old, tables.First(t => t.ToString() == old.ToString()), _schema)).ToList();
        var losses = dropped.Select(t => $"drops the table {t}").Concat(changes.SelectMany(c => c.Losses())).ToList();
        Require(losses, changes, options);

        DropConstraints(changes, dropped);
        _statements.AddRange(dropped.Select(t => $"DROP TABLE {_writer.Name(t)}"));
        var created = tables.Except(changes.Select(c => c.Table)).ToList();
        _statements.AddRange(created.Select(t => t.Schema).Except(before.Select(t => t.Schema)).OfType<string>().Select(_schema.CreateNamespace).OfType<string>());
        _statements.AddRange(created.Select(_schema.CreateTable));
        foreach (var change in changes)
        {
            change.AddedForeignKeys.AddRange(ForeignKeys(change.Table).Where(k => !change.Before.ForeignKeys.Exists(old => Same(old, k))));
            _statements.AddRange(_writer.Alter(change, [.. earlier.Select(m => m.Sql), .. _statements]));
        }

        var names = changes.SelectMany(c => c.Before.Indexes).Select(i => i.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var after = tables.ConvertAll(table => AddIndexes(table, changes.Find(c => c.Table == table)?.Before, names));
        foreach (var (table, state) in tables.Zip(after))
        {
            foreach (var key in ForeignKeys(table).Where(k => !state.ForeignKeys.Exists(old => Same(old, k))).ToList())
            {
                state.ForeignKeys.Add(new(SchemaWriter.ForeignKeyName(table, key), Names(key.Columns), key.Target.ToString()));
                _statements.AddRange(_schema.DeclaresForeignKeys ? [] : [_schema.AddForeignKey(table, key)]);
            }
        }

        var warnings = string.Concat(losses.Select(loss => $"-- Loses data: this {loss.ReplaceLineEndings(" ")}.\n"));
        return _statements.Count == 0 ? null
            : $"{warnings}{(losses.Count > 0 ? "\n" : "")}{string.Concat(_statements.Select(s => $"{s};\n\n"))}{string.Join('\n', SchemaSnapshot.Write(after, system))}\n";
    }

    private static List<string> Names(Column[] columns) => [.. columns.Select(c => c.Name)];

    private static IEnumerable<ForeignKey> ForeignKeys(Table table) => table.ForeignKeys.Where(k => !k.Target.IsView);

    private static bool Same(ForeignKeyState old, ForeignKey key) => old.Target == key.Target.ToString() && old.Columns.SequenceEqual(Names(key.Columns));

    private static bool Same(IndexState old, TableIndex index) => old.Unique == index.IsUnique && old.Columns.SequenceEqual(Names(index.Columns));

    private void Require(List<string> losses, List<TableChange> changes, MigrationOptions options)
    {
        if (losses.Count > 0 && !options.AllowDataLoss)
        {
            _problems.Add($"This change loses data: it {string.Join(", and ", losses)}. Declare what was only renamed, or consent to the loss (Renames or AllowDataLoss).");
        }

        // SQLite and MySQL take the two for one column, and so would drop the new one.
        _problems.AddRange(changes.SelectMany(change => change.Dropped.SelectMany(old => change.Added
            .Where(c => c.Name.Equals(old.Name, StringComparison.OrdinalIgnoreCase))
            .Select(c => $"{change.Table}.{old.Name} becomes {c.Name}, which differs only in case. Declare that as a rename, or keep the name."))));

        var unused = options.Values.Keys.ToHashSet();
        foreach (var change in changes)
        {
            foreach (var column in change.NewlyRequired().Union(change.Added.Where(c => c.Fill == ColumnFill.None && unused.Contains(c.ToString()))))
            {
                var name = $"{column.Table}.{column.Name}";
                if (unused.Remove(name) && options.Values[name] is var value && SqlScript.Split(value, dialect.Syntax) is [var only])
                {
                    change.Values[column] = only.Text;
                }
                else if (!options.Values.ContainsKey(name) && (column.Initial.IsNull ? _schema.Formula(column) : _schema.Constant(column, column.Initial)) is { } known)
                {
                    change.Values[column] = known;
                }
                else
                {
                    _problems.Add($"The rows that are there need a value for the required column {name}. Give one as SQL (Values), give the member a default, or make it nullable.");
                }
            }
        }

        _problems.AddRange(unused.Select(name => $"A value is given for {name}, which is not a column that is added or becomes required. Write it as Table.Column."));
        if (_problems.Count > 0)
        {
            throw new MigrationException(string.Join(' ', _problems));
        }
    }

    // Takes them out of each table's earlier state too, so that those which are still wanted are added again at the end.
    private void DropConstraints(List<TableChange> changes, List<TableState> dropped)
    {
        List<string> indexes = [];

        // Where a sort must say which end nulls go to, so must the index that serves it.
        var ordersNulls = dialect.NullOrder(descending: false).Length > 0;
        foreach (var change in changes)
        {
            var table = change.Before;
            var stale = table.Indexes.FindAll(old => change.Remakes(old.Columns) || change.ChangesKey || (ordersNulls && change.ChangesNullability(old.Columns))
                || !_schema.Indexes(change.Table).Any(i => Same(old, i)));

            // MySQL keeps an index, a column and a key as they are for as long as a foreign key leans on them.
            bool IsInTheWay(ForeignKeyState key) => !_schema.DeclaresForeignKeys && (change.Remakes(key.Columns) || change.ChangesKey || stale.Exists(i => i.Columns[0] == key.Columns[0])
                || changes.Exists(c => c.Before.ToString() == key.Target && (c.ChangesKey || c.Changed.Exists(d => c.Before.Key.Contains(d.Old.Name)))));

            change.DroppedForeignKeys.AddRange(table.ForeignKeys.Where(old => IsInTheWay(old) || !ForeignKeys(change.Table).Any(k => Same(old, k))
                || changes.Exists(c => c.Before.ToString() == old.Target && c.ChangesKey)));
            _statements.AddRange(change.DroppedForeignKeys.SelectMany(k => _writer.DropForeignKey(table, k)));
            indexes.AddRange(stale.Select(i => _writer.DropIndex(table, i)));
            table.ForeignKeys.RemoveAll(change.DroppedForeignKeys.Contains);
            table.Indexes.RemoveAll(stale.Contains);
        }

        _statements.AddRange(dropped.SelectMany(t => t.ForeignKeys.SelectMany(k => _writer.DropForeignKey(t, k))).Concat(indexes));
    }

    private TableState AddIndexes(Table table, TableState? before, HashSet<string> names)
    {
        var indexes = before?.Indexes ?? [];
        foreach (var index in _schema.Indexes(table).Where(i => !indexes.Exists(old => Same(old, i)) && !SchemaAdditions.IsCovered(i, table, dialect.Live)).ToList())
        {
            indexes.Add(new(SchemaAdditions.FreeName(table, index, names), Names(index.Columns), index.IsUnique));
            _statements.Add(_schema.CreateIndex(table, index, indexes[^1].Name));
        }

        return new(table.Name, [.. table.Columns.Where(_schema.Stores).Select(c => SchemaSnapshot.Of(c, _schema))], Names(table.Key), indexes, before?.ForeignKeys ?? [], table.Schema);
    }
}
