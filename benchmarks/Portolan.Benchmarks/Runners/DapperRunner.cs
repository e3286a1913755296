using System.Data.Common;
using Dapper;

namespace Portolan.Benchmarks.Runners;

/// <summary>Dapper, with a pooled connection for each operation.</summary>
public class DapperRunner(Database database) : Runner
{
    static DapperRunner() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    public override string Name => "Dapper";

    protected Statements Sql { get; } = new(database);

    public sealed override async ValueTask<Track> FindAsync(int id)
    {
        await using var connection = await OpenAsync();
        return await OneAsync(connection, id);
    }

    public sealed override async Task<List<Track>> AlbumAsync(int albumId)
    {
        await using var connection = await OpenAsync();
        return (await TracksAsync(connection, Sql.Album, albumId)).AsList();
    }

    public sealed override async Task<List<Track>> AllTracksAsync()
    {
        await using var connection = await OpenAsync();
        return (await TracksAsync(connection, Sql.AllTracks, 0)).AsList();
    }

    public sealed override async Task<List<Invoice>> InvoicesAsync()
    {
        await using var connection = await OpenAsync();
        return await InvoicesAsync(connection);
    }

    public sealed override async Task EditAsync()
    {
        await using var connection = await OpenAsync();
        var edited = Edit((await TracksAsync(connection, Sql.FirstTracks, EditedOf)).AsList());
        await using var transaction = await connection.BeginTransactionAsync();
        await UpdateAsync(connection, transaction, edited);
        await transaction.CommitAsync();
    }

    public sealed override async Task SaveAsync(List<Invoice> invoices)
    {
        await using var connection = await OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        foreach (var invoice in invoices)
        {
            invoice.InvoiceId = await InsertAsync(connection, transaction, invoice);
            foreach (var line in invoice.Lines)
            {
                line.InvoiceId = invoice.InvoiceId;
                line.InvoiceLineId = await InsertAsync(connection, transaction, line);
            }
        }

        await transaction.CommitAsync();
    }

    public sealed override ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return default;
    }

    protected virtual Task<Track> OneAsync(DbConnection connection, int id) => connection.QueryFirstAsync<Track>(Sql.Find, new { id });

    protected virtual Task<IEnumerable<Track>> TracksAsync(DbConnection connection, string sql, int id) => connection.QueryAsync<Track>(sql, new { id });

    protected virtual async Task<List<Invoice>> InvoicesAsync(DbConnection connection) =>
        Join((await connection.QueryAsync<Invoice>(Sql.Invoices)).AsList(), (await connection.QueryAsync<InvoiceLine>(Sql.Lines)).AsList());

    protected virtual Task UpdateAsync(DbConnection connection, DbTransaction transaction, List<Track> tracks) => connection.ExecuteAsync(Sql.Edit, tracks, transaction);

    protected virtual Task<int> InsertAsync(DbConnection connection, DbTransaction transaction, Invoice invoice) => connection.ExecuteScalarAsync<int>(Sql.InsertInvoice, invoice, transaction);

    protected virtual Task<int> InsertAsync(DbConnection connection, DbTransaction transaction, InvoiceLine line) => connection.ExecuteScalarAsync<int>(Sql.InsertLine, line, transaction);

    private async ValueTask<DbConnection> OpenAsync()
    {
        var connection = database.Connect();
        await connection.OpenAsync();
        return connection;
    }
}
