using System.Data;
using System.Data.Common;
using System.Text.RegularExpressions;
using MySqlConnector;
using Npgsql;

namespace Portolan.Benchmarks.Runners;

/// <summary>The baseline's writes: one batch for each table on a server, and one prepared command in a loop on SQLite, which has no round trips.</summary>
public sealed partial class AdoWriter(DbConnection connection, Statements sql)
{
    private readonly Dictionary<string, DbCommand> _prepared = [];

    public async Task UpdateAsync(List<Track> tracks)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await RunAsync(transaction, sql.Edit, tracks, t => [t.Milliseconds, t.TrackId], takeKey: null);
        await transaction.CommitAsync();
    }

    public async Task InsertAsync(List<Invoice> invoices)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await RunAsync(
            transaction,
            sql.InsertInvoice,
            invoices,
            i => [i.CustomerId, i.InvoiceDate, i.BillingAddress, i.BillingCity, i.BillingState, i.BillingCountry, i.BillingPostalCode, i.Total],
            (invoice, key) => invoice.Lines.ForEach(line => line.InvoiceId = invoice.InvoiceId = key));
        await RunAsync(transaction, sql.InsertLine, [.. invoices.SelectMany(i => i.Lines)], l => [l.InvoiceId, l.TrackId, l.UnitPrice, l.Quantity], (InvoiceLine line, int key) => line.InvoiceLineId = key);
        await transaction.CommitAsync();
    }

    public async Task BulkInsertAsync(List<Reading> readings)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await (connection switch
        {
            NpgsqlConnection postgres => CopyAsync(postgres, readings),
            MySqlConnection mysql => LoadAsync(mysql, (MySqlTransaction)transaction, readings),
            _ => RunAsync(transaction, sql.InsertReading, readings, r => [r.Sensor, r.Taken, r.Level, r.Note], takeKey: null),
        });
        await transaction.CommitAsync();
    }

    private static async Task CopyAsync(NpgsqlConnection connection, List<Reading> readings)
    {
        await using var importer = await connection.BeginBinaryImportAsync("COPY reading (sensor, taken, level, note) FROM STDIN (FORMAT BINARY)");
        foreach (var reading in readings)
        {
            await importer.StartRowAsync();
            await importer.WriteAsync(reading.Sensor);
            await importer.WriteAsync(reading.Taken, NpgsqlTypes.NpgsqlDbType.Timestamp);
            await importer.WriteAsync(reading.Level);
            await importer.WriteAsync(reading.Note);
        }

        await importer.CompleteAsync();
    }

    private static async Task LoadAsync(MySqlConnection connection, MySqlTransaction transaction, List<Reading> readings)
    {
        using var table = new DataTable { Columns = { { "Sensor", typeof(int) }, { "Taken", typeof(DateTime) }, { "Level", typeof(double) }, { "Note", typeof(string) } } };
        readings.ForEach(r => table.Rows.Add(r.Sensor, r.Taken, r.Level, r.Note));
        var copy = new MySqlBulkCopy(connection, transaction) { DestinationTableName = "Reading" };
        copy.ColumnMappings.AddRange(table.Columns.Cast<DataColumn>().Select(c => new MySqlBulkCopyColumnMapping(c.Ordinal, c.ColumnName)));
        await copy.WriteToServerAsync(table);
    }

    [GeneratedRegex(@"@\w+")]
    private static partial Regex Placeholder();

    private Task RunAsync<T>(DbTransaction transaction, string text, List<T> rows, Func<T, object?[]> values, Action<T, int>? takeKey) =>
        connection.CanCreateBatch ? BatchAsync(transaction, text, rows, values, takeKey) : LoopAsync(transaction, text, rows, values, takeKey);

    private async Task BatchAsync<T>(DbTransaction transaction, string text, List<T> rows, Func<T, object?[]> values, Action<T, int>? takeKey)
    {
        var position = 0;
        text = Placeholder().Replace(text, _ => connection is NpgsqlConnection ? $"${++position}" : "?");
        await using var batch = connection.CreateBatch();
        batch.Transaction = transaction;
        foreach (var row in rows)
        {
            var command = batch.CreateBatchCommand();
            command.CommandText = text;
            foreach (var value in values(row))
            {
                var parameter = command.CreateParameter();
                parameter.Value = value ?? DBNull.Value;
                command.Parameters.Add(parameter);
            }

            batch.BatchCommands.Add(command);
        }

        await batch.PrepareAsync();
        await using var reader = await batch.ExecuteReaderAsync();
        for (var i = 0; takeKey is not null && await reader.ReadAsync(); await reader.NextResultAsync())
        {
            takeKey(rows[i++], reader.GetInt32(0));
        }
    }

    private async Task LoopAsync<T>(DbTransaction transaction, string text, List<T> rows, Func<T, object?[]> values, Action<T, int>? takeKey)
    {
        if (!_prepared.TryGetValue(text, out var command))
        {
            command = _prepared[text] = connection.CreateCommand();
            command.CommandText = text;
            foreach (Match name in Placeholder().Matches(text))
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = name.Value;
                command.Parameters.Add(parameter);
            }
        }

        command.Transaction = transaction;
        foreach (var row in rows)
        {
            var arguments = values(row);
            for (var i = 0; i < arguments.Length; i++)
            {
                command.Parameters[i].Value = arguments[i] ?? DBNull.Value;
            }

            if (takeKey is null)
            {
                await command.ExecuteNonQueryAsync();
            }
            else
            {
                takeKey(row, (int)(long)(await command.ExecuteScalarAsync())!);
            }
        }
    }
}
