namespace Portolan.Sql;

/// <summary>Writes set-based writes.</summary>
internal static class SetWriteWriter
{
    public static SqlText Translate(SetWrite write, Dialect dialect)
    {
        var scope = new SqlScope(dialect);
        return write switch
        {
            UpdateRows update => scope.Finish(Update(update, scope), "UPDATE", write.Table),
            DeleteRows delete => scope.Finish(Delete(delete, scope), "DELETE", write.Table),
            InsertRows insert => scope.Finish(Insert(insert, scope), "INSERT", write.Table),
            _ => scope.Finish(Upsert((UpsertRow)write, scope), "INSERT", write.Table),
        };
    }

    private static string Update(UpdateRows write, SqlScope scope)
    {
        scope.Alias(write.Target);
        var assignments = string.Join(", ", write.Assignments.Select(a => $"{scope.Name(a.Column)} = {scope.Dialect.Write(a.Column, scope.Scalars.Write(a.Value))}"));
        return scope.Dialect.Update(write, assignments, scope.Selects.Where(write.Where), scope);
    }

    private static string Delete(DeleteRows write, SqlScope scope)
    {
        scope.Alias(write.Target);
        return scope.Dialect.Delete(write, scope.Selects.Where(write.Where), scope);
    }

    // The query is nested so that its rows are made distinct, sorted and cut before they are fitted to their columns.
    private static string Insert(InsertRows write, SqlScope scope)
    {
        var rows = new QuerySource(write.Query);
        var values = write.Query.Outputs.Select((output, i) =>
            scope.Dialect.Write(write.Columns[i], scope.Scalars.Write(new OutputRef(rows, i, output.Type, output.IsNullable))));
        return $"{RowWriter.InsertInto(write.Table, write.Columns, scope)} SELECT {string.Join(", ", values)} "
            + $"FROM ({scope.Selects.Write(write.Query, named: true)}) AS {scope.Alias(rows)}";
    }

    private static string Upsert(UpsertRow write, SqlScope scope)
    {
        var (dialect, existing, proposed) = (scope.Dialect, new TableSource(write.Table), new TableSource(write.Table));
        scope.Name(proposed, "excluded");
        var alias = scope.Alias(existing);
        var insert = $"INSERT INTO {dialect.TableName(write.Table)} AS {alias} ({scope.Names(write.Columns)}){dialect.InsertOptions(write.Table, write.Columns)} "
            + $"VALUES ({RowWriter.Values(write.Columns, 0, scope)}) ON CONFLICT ({string.Join(", ", write.Key.Select(dialect.ConflictTerm))})";
        if (write.Updated.Count == 0)
        {
            return $"{insert} DO NOTHING";
        }

        var assignments = write.Updated.Where(c => c != write.Version).Select(c => $"{scope.Name(c)} = excluded.{scope.Name(c)}");
        if (write.Version is { } version)
        {
            assignments = assignments.Append($"{scope.Name(version)} = {alias}.{scope.Name(version)} + 1");
        }

        var guard = Condition.All([.. write.Guards.Select(c => new Comparison(ComparisonOperator.Equal, existing[c], proposed[c]))]);
        return $"{insert} DO UPDATE SET {string.Join(", ", assignments)}{scope.Selects.Where(guard)}";
    }
}
