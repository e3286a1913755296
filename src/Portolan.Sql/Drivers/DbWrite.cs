using System.Data.Common;

namespace Portolan.Sql;

/// <summary>One statement of a save's round trip.</summary>
/// <param name="Sql">The statement. If it has outputs, its rows go to <paramref name="Accept"/>.</param>
/// <param name="Arguments">Its arguments.</param>
/// <param name="Expected">The rows that it must match, or else the save conflicts; null for any number.</param>
/// <param name="Accept">Takes each row that it returns.</param>
internal sealed record DbWrite(SqlText Sql, Value[] Arguments, int? Expected = null, Action<Value[]>? Accept = null)
{
    /// <summary>One statement for each row of a batch.</summary>
    public static IEnumerable<DbWrite> ForEachRow(WriteBatch batch, SqlText sql) => Enumerable.Range(0, batch.Rows.Length).Select(row =>
        new DbWrite(sql, RowWriter.Arguments(batch, row), batch.Shape.Kind is WriteKind.Update or WriteKind.Delete ? 1 : null, values =>
        {
            for (var i = 0; i < values.Length; i++)
            {
                batch.Return(row, i, values[i]);
            }
        }));

    /// <summary>Sends statements in one round trip. The driver must give each one's row count, and pass over those with no result.</summary>
    public static async ValueTask SendAsync(IReadOnlyList<DbWrite> writes, DbStore store, DbLink link, CancellationToken cancellationToken)
    {
        using var batch = link.Connection.CreateBatch();
        batch.Transaction = link.Transaction;
        foreach (var write in writes)
        {
            var command = batch.CreateBatchCommand();
            command.CommandText = write.Sql.Text;
            store.Bind(command.Parameters, write.Sql, write.Arguments);
            batch.BatchCommands.Add(command);
        }

        try
        {
            var reader = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using (reader.ConfigureAwait(false))
            {
                foreach (var write in writes.Where(w => w.Sql.Outputs.Length > 0))
                {
                    await write.ReadAsync(reader, store, cancellationToken).ConfigureAwait(false);
                }
            }
        }
        catch (DbException error) when (error.SqlState is ['2', '3', ..] && Missed(writes, batch) is not null)
        {
            // A statement that found no row comes first: it is why a later one broke a constraint.
        }

        if (Missed(writes, batch) is { } missed)
        {
            throw StoreErrors.Conflict(missed.Sql.Table!);
        }
    }

    // A statement that has not run has no count.
    private static DbWrite? Missed(IReadOnlyList<DbWrite> writes, DbBatch batch) =>
        writes.Where((write, i) => batch.BatchCommands[i].RecordsAffected is >= 0 and var rows && rows < write.Expected).FirstOrDefault();

    private async ValueTask ReadAsync(DbDataReader reader, DbStore store, CancellationToken cancellationToken)
    {
        var row = new Value[Sql.Outputs.Length];
        while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            store.ReadRow(reader, Sql.Outputs, row);
            Accept?.Invoke(row);
        }

        await reader.NextResultAsync(cancellationToken).ConfigureAwait(false);
    }
}
