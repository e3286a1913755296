namespace Portolan.Sqlite;

/// <summary>Writes a batch, a row at a time through one prepared statement.</summary>
internal static class BatchWriter
{
    public static void Write(SqliteHandle handle, WriteBatch batch, SqlText sql, CancellationToken cancellationToken)
    {
        var (shape, forms) = (batch.Shape, SqliteDialect.ParameterForms(sql));

        // RETURNING does not see what a trigger does afterwards.
        var readBack = sql.Outputs.Length > 0 && sql.Dialect.Live.Find(shape.Table) is { Triggers.Count: > 0 } ? RowWriter.ReadBack(shape, sql.Dialect) : null;
        using var statement = handle.Prepare(sql);
        for (var row = 0; row < batch.Rows.Length; row++)
        {
            // Stopping a write in mid-statement would roll back the caller's whole transaction.
            cancellationToken.ThrowIfCancellationRequested();
            for (var i = 0; i < forms.Length; i++)
            {
                ref readonly var slot = ref sql.Parameters[i];
                statement.Bind(i + 1, RowWriter.Argument(batch, row, slot.Argument), forms[i], slot.Target);
            }

            var before = Sqlite3.sqlite3_total_changes64(handle.Pointer);
            while (statement.Step())
            {
                Return(batch, row, statement.ReadRow(sql.Outputs));
            }

            statement.Reset();
            if (shape.Kind is not (WriteKind.Link or WriteKind.Unlink) && Sqlite3.sqlite3_total_changes64(handle.Pointer) == before)
            {
                // An insert changes nothing where the table says ON CONFLICT IGNORE.
                throw shape.Kind == WriteKind.Insert ? StoreErrors.Duplicate(shape.Table, null) : StoreErrors.Conflict(shape.Table);
            }

            if (readBack is not null)
            {
                ReadBack(handle, batch, row, readBack);
            }
            else if (shape.Returned.Length > sql.Outputs.Length)
            {
                batch.Return(row, 0, Value.Of(Sqlite3.sqlite3_last_insert_rowid(handle.Pointer)));
            }
        }
    }

    private static void Return(WriteBatch batch, int row, Value[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            var column = batch.Shape.Returned[i].Column;
            batch.Return(row, i, values[i].IsNull && column.Fill == ColumnFill.Identity ? throw SqliteErrors.NoIdentity(column) : values[i]);
        }
    }

    private static void ReadBack(SqliteHandle handle, WriteBatch batch, int row, SqlText sql)
    {
        var (shape, write) = (batch.Shape, batch.Rows[row]);
        RowColumn[] known = [.. shape.Returned, .. shape.Set, .. shape.Match];
        using var statement = handle.Prepare(sql.Text);
        statement.Bind(sql, Array.ConvertAll(shape.Table.Key, key => RowWrite.Resolve(write.After[Array.Find(known, c => c.Column == key).Position])));
        if (statement.Step())
        {
            Return(batch, row, statement.ReadRow(sql.Outputs));
        }
    }
}
