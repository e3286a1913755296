using Npgsql;

namespace Portolan.PostgreSql;

/// <summary>Finds the mapped table and columns that a server's error speaks of.</summary>
/// <param name="Tables">The model's tables.</param>
/// <param name="Live">The schema as it was last read.</param>
/// <param name="Subject">The table of the statement, if it is known.</param>
internal readonly record struct Culprits(IReadOnlyList<Table> Tables, LiveSchema Live, Table? Subject)
{
    public Table? Table(PostgresException error) =>
        Tables.FirstOrDefault(t => Identifiers.Instance.Equals(t.Name, error.TableName) && (t.Schema ?? error.SchemaName) == error.SchemaName) ?? Subject;

    public Column? Column(PostgresException error) => Table(error)?.Columns.Find(c => Identifiers.Instance.Equals(c.Name, error.ColumnName));

    /// <summary>The columns of the key or unique index that was broken; null unless all of them are mapped.</summary>
    public IReadOnlyList<Column>? Unique(PostgresException error)
    {
        if (Table(error) is not { } table || Live.Find(table) is not { } live)
        {
            return null;
        }

        var names = live.KeyName == error.ConstraintName ? live.Key : live.Indexes.Find(i => i.Name == error.ConstraintName)?.Columns;
        var columns = names?.Select(name => table.Columns.Find(c => Identifiers.Instance.Equals(c.Name, name))).OfType<Column>().ToList();
        return columns?.Count == names?.Count ? columns : null;
    }

    /// <summary>The error for a mapped table or column that the server's message names and the database lacks.</summary>
    public MappingException? Missing(PostgresException error)
    {
        const string Database = "the PostgreSQL database";
        var live = Live;
        var named = SqlTokens.Of(error.MessageText.Replace('"', ' '), SqlSyntax.Standard).Select(t => t.Text).ToHashSet();
        bool IsNamed(string name) => named.Contains(name) || (!name.All(char.IsLetterOrDigit) && error.MessageText.Contains(name, StringComparison.Ordinal));
        var suspects = Subject is null ? Tables : Tables.Prepend(Subject);
        return error.SqlState == PostgresErrorCodes.UndefinedTable
            ? suspects.FirstOrDefault(t => IsNamed(t.Name)) is { } table ? SqlErrors.MissingTable(table, Database, error) : null
            : suspects.SelectMany(t => t.Columns).Where(c => IsNamed(c.Name) && (live.Find(c) is null || c.Table == suspects.First())).OrderBy(c => live.Find(c) is not null)
                .FirstOrDefault() is { } column ? SqlErrors.MissingColumn(column, Database, error) : null;
    }
}
