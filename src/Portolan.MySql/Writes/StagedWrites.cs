namespace Portolan.MySql;

/// <summary>
/// Set-based writes that must see the rows as they were. The server lets an assignment see those before it, and refuses a write
/// whose subquery reads its own table. Such a write first gathers, and locks, its rows' keys and new values.
/// </summary>
internal static class StagedWrites
{
    /// <summary>Null where the plain statement is right.</summary>
    public static SqlText? Translate(SetWrite write, Dialect dialect) => write switch
    {
        UpdateRows update when NeedsStage(update.Target, update.Assignments, update.Where, dialect) => Write(update.Target, update.Assignments, update.Where, dialect),
        DeleteRows delete when NeedsStage(delete.Target, [], delete.Where, dialect) => Write(delete.Target, [], delete.Where, dialect),
        _ => null,
    };

    private static bool NeedsStage(TableSource target, IReadOnlyList<(Column Column, Scalar Value)> assignments, Scalar? where, Dialect dialect)
    {
        var scope = new SqlScope(dialect);
        var alias = scope.Alias(target);
        scope.Selects.Where(where);
        var values = assignments.Select(a => scope.Scalars.Write(a.Value).Sql).ToList();
        return scope.TablesRead.Contains(target.Table)
            || values.Index().Any(v => assignments.Take(v.Index).Any(a => v.Item.Contains($"{alias}.{dialect.Quote(a.Column.Name)}", StringComparison.Ordinal)));
    }

    private static SqlText Write(TableSource target, IReadOnlyList<(Column Column, Scalar Value)> assignments, Scalar? where, Dialect dialect)
    {
        var (scope, table) = (new SqlScope(dialect), target.Table);
        Scalar[] key = [.. table.Key.Select(c => target[c])];

        // A limit keeps the server from merging the query back into the write.
        var rows = new QuerySource(new Select
        {
            From = target,
            Where = where,
            Outputs = [.. key, .. assignments.Select(a => a.Value)],
            Take = new Literal(Value.Of(long.MaxValue), StoreType.Int64),
            Lock = RowLock.Wait,
        });
        var (query, staged) = (scope.Selects.Write(rows.Query, o => key.Contains(o.Node) ? o.Bare : o.Sql, named: true), scope.Alias(rows));
        var join = $"{dialect.TableName(table)} AS w JOIN ({query}) AS {staged} ON {string.Join(" AND ", table.Key.Select((c, i) => $"w.{scope.Name(c)} = {staged}.c{i}"))}";
        var values = assignments.Select((a, i) =>
            $"w.{scope.Name(a.Column)} = {dialect.Write(a.Column, scope.Scalars.Write(new OutputRef(rows, key.Length + i, a.Value.Type, a.Value.IsNullable)))}");
        return assignments.Count == 0
            ? scope.Finish($"DELETE w FROM {join}", "DELETE", table)
            : scope.Finish($"UPDATE {join} SET {string.Join(", ", values)}", "UPDATE", table);
    }
}
