using LinqToDB;
using LinqToDB.Async;
using LinqToDB.Data;
using LinqToDB.Mapping;

namespace Portolan.Benchmarks.Runners;

/// <summary>linq2db, with its options and mapping built once.</summary>
public sealed class LinqToDbRunner : Runner
{
    private readonly DataOptions _options;
    private readonly Func<DataConnection, int, Task<Track>> _find =
        CompiledQuery.Compile((DataConnection db, int id) => db.GetTable<Track>().FirstAsync(t => t.TrackId == id, default));

    private readonly Func<DataConnection, int, Task<List<Track>>> _album =
        CompiledQuery.Compile((DataConnection db, int id) => db.GetTable<Track>().Where(t => t.AlbumId == id).OrderBy(t => t.Name).ThenBy(t => t.TrackId).ToListAsync(default));

    public LinqToDbRunner(Database database)
    {
        var mapping = new FluentMappingBuilder();
        foreach (var type in new[] { typeof(Track), typeof(Invoice), typeof(InvoiceLine), typeof(Reading) })
        {
            mapping.HasAttribute(type, new TableAttribute(database.Spell(type.Name)));
            foreach (var property in type.GetProperties().Where(p => p.CanWrite))
            {
                var isKey = property.Name == type.Name + "Id";
                mapping.HasAttribute(property, new ColumnAttribute(database.Spell(property.Name)) { IsPrimaryKey = isKey, IsIdentity = isKey });
            }
        }

        var options = new DataOptions().UseMappingSchema(mapping.Build().MappingSchema);
        _options = database.Store switch
        {
            Stores.Sqlite => options.UseSQLite(database.ConnectionString, LinqToDB.DataProvider.SQLite.SQLiteProvider.Microsoft),
            Stores.PostgreSql => options.UsePostgreSQL(database.ConnectionString),
            _ => options.UseMySql(database.ConnectionString),
        };
    }

    public override string Name => "linq2db";

    public override bool CanPrepare => true;

    public override bool CanBulkInsert => true;

    public override async ValueTask<Track> FindAsync(int id)
    {
        await using var db = new DataConnection(_options);
        return await _find(db, id);
    }

    public override async Task<List<Track>> AlbumAsync(int albumId)
    {
        await using var db = new DataConnection(_options);
        return await db.GetTable<Track>().Where(t => t.AlbumId == albumId).OrderBy(t => t.Name).ThenBy(t => t.TrackId).ToListAsync();
    }

    public override async Task<List<Track>> PreparedAlbumAsync(int albumId)
    {
        await using var db = new DataConnection(_options);
        return await _album(db, albumId);
    }

    public override async Task<List<Track>> AllTracksAsync()
    {
        await using var db = new DataConnection(_options);
        return await db.GetTable<Track>().ToListAsync();
    }

    public override async Task<List<Invoice>> InvoicesAsync()
    {
        await using var db = new DataConnection(_options);
        return Join(await db.GetTable<Invoice>().ToListAsync(), await db.GetTable<InvoiceLine>().OrderBy(l => l.InvoiceLineId).ToListAsync());
    }

    public override async Task EditAsync()
    {
        await using var db = new DataConnection(_options);
        var edited = Edit(await db.GetTable<Track>().Where(t => t.TrackId <= EditedOf).ToListAsync());
        await using var transaction = await db.BeginTransactionAsync();
        foreach (var track in edited)
        {
            await db.GetTable<Track>().Where(t => t.TrackId == track.TrackId).Set(t => t.Milliseconds, track.Milliseconds).UpdateAsync();
        }

        await transaction.CommitAsync();
    }

    public override async Task SaveAsync(List<Invoice> invoices)
    {
        await using var db = new DataConnection(_options);
        await using var transaction = await db.BeginTransactionAsync();
        foreach (var invoice in invoices)
        {
            invoice.InvoiceId = await db.InsertWithInt32IdentityAsync(invoice);
            foreach (var line in invoice.Lines)
            {
                line.InvoiceId = invoice.InvoiceId;
                line.InvoiceLineId = await db.InsertWithInt32IdentityAsync(line);
            }
        }

        await transaction.CommitAsync();
    }

    public override async Task BulkInsertAsync(List<Reading> readings)
    {
        await using var db = new DataConnection(_options);
        await using var transaction = await db.BeginTransactionAsync();
        await db.BulkCopyAsync(new BulkCopyOptions { BulkCopyType = BulkCopyType.ProviderSpecific }, readings);
        await transaction.CommitAsync();
    }

    public override ValueTask DisposeAsync() => default;
}
