using MySqlConnector;

namespace Portolan.MySql;

/// <summary>
/// Statements that go in one round trip. The driver tells only the running total of matched rows, so a marker query stands between
/// runs of statements: the total at each marker shows a conflict, and the markers passed show which table an error is about.
/// </summary>
internal sealed class Packet(List<DbWrite> writes)
{
    /// <summary>The size that a packet aims for. More saves nothing, and holds more memory at both ends.</summary>
    public const int Bytes = 1 << 20;

    public List<DbWrite> Writes { get; } = writes;

    /// <summary>The table whose statements were running last.</summary>
    public Table? Current { get; private set; } = writes[0].Sql.Table;

    public static IEnumerable<Packet> Split(IReadOnlyList<DbWrite> writes, ServerTraits server)
    {
        var (packet, bytes, limit) = (new List<DbWrite>(), 0L, Math.Min(server.MaxPacket / 2, 4 * Bytes));
        foreach (var write in writes)
        {
            var size = (3L * write.Sql.Text.Length) + 256 + write.Arguments.Sum(v => Parameters.MostBytes(v));
            if (packet.Count > 0 && bytes + size > limit)
            {
                yield return new Packet(packet);
                (packet, bytes) = ([], 0);
            }

            packet.Add(write);
            bytes += size;
        }

        if (packet.Count > 0)
        {
            yield return new Packet(packet);
        }
    }

    public async Task SendAsync(MySqlStore store, DbLink link, int timeout, CancellationToken cancellationToken)
    {
        using var batch = new MySqlBatch((MySqlConnection)link.Connection, (MySqlTransaction?)link.Transaction) { Timeout = timeout };
        for (var i = 0; i < Writes.Count; i++)
        {
            var command = new MySqlBatchCommand();
            command.CommandText = CommandText.Of(Writes[i].Sql).Bind(command.Parameters, Writes[i].Arguments);
            batch.BatchCommands.Add(command);
            if (EndsRun(i) && i + 1 < Writes.Count)
            {
                batch.BatchCommands.Add(new MySqlBatchCommand("SELECT 0"));
            }
        }

        var reader = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            if (await ReadAsync(reader, store, cancellationToken).ConfigureAwait(false) is { } conflict)
            {
                await DrainAsync(reader, store).ConfigureAwait(false);
                throw StoreErrors.Conflict(conflict);
            }
        }
    }

    // What fails after a conflict most often fails because of it, and the caller rolls all of it back.
    private static async Task DrainAsync(MySqlDataReader reader, MySqlStore store)
    {
        try
        {
            while (await reader.NextResultAsync(CancellationToken.None).ConfigureAwait(false))
            {
            }
        }
        catch (MySqlException error) when (store.Explain(error, null) is { Damage: Damage.Statement })
        {
        }
    }

    private bool EndsRun(int i) =>
        i + 1 == Writes.Count || Writes[i + 1].Sql.Table != Writes[i].Sql.Table || Writes[i + 1].Expected.HasValue != Writes[i].Expected.HasValue;

    // Gives the table of the first conflict, if there is one.
    private async Task<Table?> ReadAsync(MySqlDataReader reader, MySqlStore store, CancellationToken cancellationToken)
    {
        // The reader starts on the first result that has rows, or at the end if none has.
        var (atNext, expected, counted) = (true, 0, 0);
        for (var i = 0; i < Writes.Count; i++)
        {
            var write = Writes[i];
            (Current, expected) = (write.Sql.Table, expected + (write.Expected ?? 0));
            if (write.Sql.Outputs.Length > 0)
            {
                await AdvanceAsync().ConfigureAwait(false);
                for (var row = new Value[write.Sql.Outputs.Length]; await reader.ReadAsync(cancellationToken).ConfigureAwait(false);)
                {
                    store.ReadRow(reader, write.Sql.Outputs, row);
                    write.Accept?.Invoke(row);
                }
            }

            if (EndsRun(i))
            {
                await AdvanceAsync().ConfigureAwait(false);
                var total = Math.Max(0, reader.RecordsAffected);
                if (total - counted < expected)
                {
                    return Current;
                }

                (expected, counted) = (0, total);
            }
        }

        return null;

        Task AdvanceAsync()
        {
            (var there, atNext) = (atNext, false);
            return there ? Task.CompletedTask : reader.NextResultAsync(cancellationToken);
        }
    }
}
