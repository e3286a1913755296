namespace Portolan.MySql;

/// <summary>Finds rows that break a foreign key.</summary>
internal static class Orphans
{
    /// <summary>For each foreign key that the tables have in the database, a query that gives a row if it is broken.</summary>
    public static IEnumerable<(Table Table, string Query)> Queries(IEnumerable<Table> tables, Dialect dialect) =>
        from table in tables
        from key in dialect.Live.Find(table)?.ForeignKeys ?? []
        let present = key.Columns.Select(c => $"c.{dialect.Quote(c)} IS NOT NULL")
        let matches = key.Columns.Zip(key.TargetColumns, (own, other) => $"p.{dialect.Quote(other)} = c.{dialect.Quote(own)}")
        select (table, $"SELECT 1 FROM {dialect.TableName(table)} AS c WHERE {string.Join(" AND ", present)} "
            + $"AND NOT EXISTS (SELECT 1 FROM {dialect.TableName(key.TargetSchema, key.Target)} AS p WHERE {string.Join(" AND ", matches)}) LIMIT 1");
}
