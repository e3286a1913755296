using System.Data.Common;
using Dapper;

namespace Portolan.Benchmarks.Runners;

/// <summary>Dapper's calls once more, since Dapper.AOT replaces them where they stand.</summary>
[DapperAot]
public sealed class DapperAotRunner(Database database) : DapperRunner(database)
{
    public override string Name => "Dapper.AOT";

    protected override Task<Track> OneAsync(DbConnection connection, int id) => connection.QueryFirstAsync<Track>(Sql.Find, new { id });

    protected override Task<IEnumerable<Track>> TracksAsync(DbConnection connection, string sql, int id) => connection.QueryAsync<Track>(sql, new { id });

    protected override async Task<List<Invoice>> InvoicesAsync(DbConnection connection) =>
        Join((await connection.QueryAsync<Invoice>(Sql.Invoices)).AsList(), (await connection.QueryAsync<InvoiceLine>(Sql.Lines)).AsList());

    [BatchSize(50)]
    protected override Task UpdateAsync(DbConnection connection, DbTransaction transaction, List<Track> tracks) =>
        connection.ExecuteAsync(Sql.Edit, tracks.Select(t => new { t.Milliseconds, t.TrackId }), transaction);

    protected override Task<int> InsertAsync(DbConnection connection, DbTransaction transaction, Invoice invoice)
    {
        // Dapper.AOT sends DbType.DateTime, for which Npgsql takes only UTC.
        var date = DateTime.SpecifyKind(invoice.InvoiceDate, DateTimeKind.Utc);
        return connection.ExecuteScalarAsync<int>(
            Sql.InsertInvoice,
            new { invoice.CustomerId, InvoiceDate = date, invoice.BillingAddress, invoice.BillingCity, invoice.BillingState, invoice.BillingCountry, invoice.BillingPostalCode, invoice.Total },
            transaction);
    }

    protected override Task<int> InsertAsync(DbConnection connection, DbTransaction transaction, InvoiceLine line) =>
        connection.ExecuteScalarAsync<int>(Sql.InsertLine, new { line.InvoiceId, line.TrackId, line.UnitPrice, line.Quantity }, transaction);
}
