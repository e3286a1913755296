using System.Text.Json.Nodes;
using static Portolan.Storage.StoreType;

namespace Portolan.PostgreSql;

/// <summary>One reading of the live schema.</summary>
internal sealed class Catalog(SqlStoreConnection connection, IReadOnlyList<Table> mapped, bool mappedOnly)
{
    private const StoreType Flag = StoreType.Boolean;
    private const StoreType Number = StoreType.Int64;

    private readonly Dictionary<long, LiveTable> _tables = [];
    private string? _defaultSchema;
    private bool _sortsOrdinally;

    public async ValueTask<LiveSchema> ReadAsync(CancellationToken cancellationToken)
    {
        var database = (await connection.QueryAsync(CatalogSql.Database, [Text, Flag, Flag], cancellationToken).ConfigureAwait(false))[0];
        (_defaultSchema, _sortsOrdinally) = (database[0].Text, database[1].Boolean);

        var filter = mappedOnly ? $" AND c.relname = ANY (ARRAY[{string.Join(", ", mapped.Select(t => Literals.Text(Identifiers.Kept(t.Name)!)))}]::name[])" : "";
        ColumnType[] columns = [Number, Text, Text, Flag, Flag, Flag, Flag, Flag, Flag, Text, Text, Text, Text, Number, Flag, Text, Text, Flag, Text, Flag, Text, Text, Text, Flag, Flag, Text];
        foreach (var row in await connection.QueryAsync($"{CatalogSql.Columns}{filter} ORDER BY n.nspname, c.relname, a.attnum", columns, cancellationToken).ConfigureAwait(false))
        {
            TableOf(row)?.Columns.Add(Column(row.AsSpan(9), isOrdinary: row[6].Boolean, hasRowSecurity: row[7].Boolean, hasInsertTrigger: row[8].Boolean));
        }

        if (_tables.Count > 0)
        {
            AddIndexes(await connection.QueryAsync(
                $"{CatalogSql.Indexes}{filter} ORDER BY 2, u.n", [Number, Text, Flag, Flag, Flag, Flag, Text, Text, Text], cancellationToken).ConfigureAwait(false));
        }

        if (_tables.Count > 0 && !mappedOnly)
        {
            AddForeignKeys(await connection.QueryAsync(
                $"{CatalogSql.ForeignKeys} ORDER BY 2, u.n", [Number, Text, Number, Text, Text, Text], cancellationToken).ConfigureAwait(false));
        }

        return new PostgreSqlSchema([.. _tables.Values], _defaultSchema, hasIcu: database[2].Boolean);
    }

    private LiveTable? TableOf(Value[] row)
    {
        var (id, schema, name, isVisible) = (row[0].Integer, row[1].Text, row[2].Text, row[3].Boolean);
        if (_tables.TryGetValue(id, out var table))
        {
            return table;
        }

        var namesakes = mapped.Where(t => Identifiers.Instance.Equals(t.Name, name)).ToList();
        if (row[5].Boolean && namesakes.Count == 0)
        {
            // A partition is read and written through its parent.
            return null;
        }

        // The search path also leads to tables outside the default schema, unless a map spells that schema out.
        var needsSchema = !isVisible || (schema != _defaultSchema && namesakes.Exists(t => t.Schema == schema));
        return _tables[id] = new LiveTable(name, needsSchema ? schema : null) { IsView = row[4].Boolean };
    }

    private LiveColumn Column(ReadOnlySpan<Value> row, bool isOrdinary, bool hasRowSecurity, bool hasInsertTrigger)
    {
        var (typeName, modifier, isComposite, itemType, identity, collation) = (row[2].Text, (int)row[4].Integer, row[5].Boolean, row[6].Text, row[9].Text, row[12].Text);
        var labels = row[7].IsNull ? null : JsonNode.Parse(row[7].Text)!.AsArray().Select(label => (string)label!).ToList();
        var sequence = row[16].IsNull ? null : JsonNode.Parse(row[16].Text)!;
        var isLoose = typeName is "citext" or "bpchar";
        return new LiveColumn(row[0].Text, row[1].Text)
        {
            Type = labels is not null ? Text : isComposite ? Json : NativeTypes.Portable(itemType ?? typeName, modifier),
            IsNullable = !row[8].Boolean,
            IsArray = itemType is not null,
            Labels = labels,
            Collation = collation,
            EqualsOrdinally = collation is null || (row[14].Boolean && !isLoose),
            SortsOrdinally = collation is null ? labels is null : !isLoose && (collation == "default" ? _sortsOrdinally : row[15].Boolean),
            IsIdentity = sequence is not null,
            IsComputed = row[10].Boolean,
            Default = sequence is null ? row[11].Text : null,
            Detail = new ColumnFacts(typeName, row[3].Text)
            {
                Modifier = modifier,
                IsStructured = isComposite || itemType is not null,
                CollationSql = collation is null ? null : $"{row[13].Text}.\"{collation.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
                RefusesKeys = identity == "a",
                Sequence = sequence is null ? null : new($"{Literals.Text((string)sequence[0]!)}::regclass", (long)sequence[1]!, (bool)sequence[2]!, (bool)sequence[3]!),
                InsertsAsGiven = isOrdinary && !hasInsertTrigger,
                TakesCopy = isOrdinary && !hasRowSecurity,
            },
        };
    }

    private void AddIndexes(List<Value[]> rows)
    {
        foreach (var (table, name, terms) in ByTableAndName(rows))
        {
            var (first, columns) = (terms[0], terms.ConvertAll(t => t[7].Text));
            if (first[2].Boolean)
            {
                table.KeyName = name;
                table.Key.AddRange(columns);
                continue;
            }

            table.Indexes.Add(new LiveIndex(name, columns, IsUnique: first[3].Boolean)
            {
                IsPartial = first[4].Boolean,
                IsConstraint = first[5].Boolean,
                Definition = first[6].Text,
                SortProblem = terms.Find(t => !t[8].IsNull)?[8].Text,
            });
        }
    }

    private void AddForeignKeys(List<Value[]> rows)
    {
        foreach (var (table, name, pairs) in ByTableAndName(rows))
        {
            if (_tables.TryGetValue(pairs[0][2].Integer, out var target))
            {
                table.ForeignKeys.Add(new LiveForeignKey(name, pairs.ConvertAll(p => p[4].Text), target.Schema, target.Name, pairs.ConvertAll(p => p[5].Text))
                {
                    OnDelete = pairs[0][3].Text switch { "c" => "CASCADE", "n" => "SET NULL", "d" => "SET DEFAULT", "r" => "RESTRICT", _ => "NO ACTION" },
                });
            }
        }
    }

    private IEnumerable<(LiveTable Table, string Name, List<Value[]> Rows)> ByTableAndName(List<Value[]> rows) =>
        rows.Where(r => _tables.ContainsKey(r[0].Integer)).GroupBy(r => (Table: r[0].Integer, Name: r[1].Text), (key, group) => (_tables[key.Table], key.Name, group.ToList()));
}
