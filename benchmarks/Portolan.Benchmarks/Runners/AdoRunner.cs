using System.Data.Common;

namespace Portolan.Benchmarks.Runners;

/// <summary>The baseline: hand-written ADO.NET with a held connection and prepared commands.</summary>
public sealed class AdoRunner : Runner
{
    private readonly DbConnection _connection;
    private readonly AdoWriter _writer;
    private readonly DbCommand _find, _album, _all, _first, _invoices, _lines;

    public AdoRunner(Database database)
    {
        var sql = new Statements(database);
        _connection = database.Connect();
        _connection.Open();
        _writer = new(_connection, sql);
        (_find, _album, _first) = (Prepare(sql.Find, 0), Prepare(sql.Album, 0), Prepare(sql.FirstTracks, EditedOf));
        (_all, _invoices, _lines) = (Prepare(sql.AllTracks), Prepare(sql.Invoices), Prepare(sql.Lines));
    }

    public override string Name => "ADO.NET";

    public override bool CanTrack => true;

    public override bool CanPrepare => true;

    public override bool CanBulkInsert => true;

    public override async ValueTask<Track> FindAsync(int id)
    {
        _find.Parameters[0].Value = id;
        await using var reader = await _find.ExecuteReaderAsync();
        await reader.ReadAsync();
        return ReadTrack(reader);
    }

    public override Task<List<Track>> AlbumAsync(int albumId)
    {
        _album.Parameters[0].Value = albumId;
        return ListAsync(_album, ReadTrack);
    }

    public override Task<List<Track>> AllTracksAsync() => ListAsync(_all, ReadTrack);

    public override async Task<List<Invoice>> InvoicesAsync() => Join(await ListAsync(_invoices, ReadInvoice), await ListAsync(_lines, ReadLine));

    public override async Task EditAsync() => await _writer.UpdateAsync(Edit(await ListAsync(_first, ReadTrack)));

    public override Task SaveAsync(List<Invoice> invoices) => _writer.InsertAsync(invoices);

    public override Task BulkInsertAsync(List<Reading> readings) => _writer.BulkInsertAsync(readings);

    public override ValueTask DisposeAsync() => _connection.DisposeAsync();

    private static async Task<List<T>> ListAsync<T>(DbCommand command, Func<DbDataReader, T> read)
    {
        List<T> items = [];
        await using var reader = await command.ExecuteReaderAsync();
        while (await reader.ReadAsync())
        {
            items.Add(read(reader));
        }

        return items;
    }

    private static Track ReadTrack(DbDataReader r) => new()
    {
        TrackId = r.GetInt32(0),
        Name = r.GetString(1),
        AlbumId = r.IsDBNull(2) ? null : r.GetInt32(2),
        MediaTypeId = r.GetInt32(3),
        GenreId = r.IsDBNull(4) ? null : r.GetInt32(4),
        Composer = Text(r, 5),
        Milliseconds = r.GetInt32(6),
        Bytes = r.IsDBNull(7) ? null : r.GetInt32(7),
        UnitPrice = r.GetDecimal(8),
    };

    private static Invoice ReadInvoice(DbDataReader r) => new()
    {
        InvoiceId = r.GetInt32(0),
        CustomerId = r.GetInt32(1),
        InvoiceDate = r.GetDateTime(2),
        BillingAddress = Text(r, 3),
        BillingCity = Text(r, 4),
        BillingState = Text(r, 5),
        BillingCountry = Text(r, 6),
        BillingPostalCode = Text(r, 7),
        Total = r.GetDecimal(8),
    };

    private static InvoiceLine ReadLine(DbDataReader r) =>
        new() { InvoiceLineId = r.GetInt32(0), InvoiceId = r.GetInt32(1), TrackId = r.GetInt32(2), UnitPrice = r.GetDecimal(3), Quantity = r.GetInt32(4) };

    private static string? Text(DbDataReader r, int ordinal) => r.IsDBNull(ordinal) ? null : r.GetString(ordinal);

    private DbCommand Prepare(string sql, int? id = null)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        if (id is not null)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ("@id", id);
            command.Parameters.Add(parameter);
        }

        command.Prepare();
        return command;
    }
}
