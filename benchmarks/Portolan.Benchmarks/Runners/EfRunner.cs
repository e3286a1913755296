using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Portolan.Benchmarks.Runners;

/// <summary>EF Core with pooled contexts, no thread-safety checks, and compiled queries where the work allows them.</summary>
public sealed class EfRunner : Runner
{
    private readonly PooledDbContextFactory<Context> _pool;
    private readonly Func<Context, int, Task<Track>> _find = EF.CompileAsyncQuery((Context db, int id) => db.Set<Track>().First(t => t.TrackId == id));
    private readonly Func<Context, int, IAsyncEnumerable<Track>> _album =
        EF.CompileAsyncQuery((Context db, int id) => db.Set<Track>().Where(t => t.AlbumId == id).OrderBy(t => t.Name).ThenBy(t => t.TrackId).AsQueryable());

    public EfRunner(Database database)
    {
        var options = new DbContextOptionsBuilder<Context>().EnableThreadSafetyChecks(false);
        _pool = new((database.Store switch
        {
            Stores.Sqlite => options.UseSqlite(database.ConnectionString),
            Stores.PostgreSql => options.UseNpgsql(database.ConnectionString),
            _ => options.UseMySql(database.ConnectionString, ServerVersion.AutoDetect(database.ConnectionString)),
        }).Options);
    }

    public override string Name => "EF Core";

    public override bool CanTrack => true;

    public override bool CanPrepare => true;

    public override async ValueTask<Track> FindAsync(int id)
    {
        await using var db = _pool.CreateDbContext();
        return await _find(db, id);
    }

    public override async Task<List<Track>> AlbumAsync(int albumId)
    {
        await using var db = _pool.CreateDbContext();
        return await db.Set<Track>().Where(t => t.AlbumId == albumId).OrderBy(t => t.Name).ThenBy(t => t.TrackId).ToListAsync();
    }

    public override async Task<List<Track>> PreparedAlbumAsync(int albumId)
    {
        await using var db = _pool.CreateDbContext();
        return await _album(db, albumId).ToListAsync();
    }

    public override async Task<List<Track>> AllTracksAsync()
    {
        await using var db = _pool.CreateDbContext();
        return await db.Set<Track>().AsNoTracking().ToListAsync();
    }

    public override async Task<List<Track>> TrackedTracksAsync()
    {
        await using var db = _pool.CreateDbContext();
        return await db.Set<Track>().ToListAsync();
    }

    public override async Task<List<Invoice>> InvoicesAsync()
    {
        await using var db = _pool.CreateDbContext();
        return await db.Set<Invoice>().Include(i => i.Lines).AsSplitQuery().ToListAsync();
    }

    public override async Task EditAsync()
    {
        await using var db = _pool.CreateDbContext();
        Edit(await db.Set<Track>().Where(t => t.TrackId <= EditedOf).ToListAsync());
        await db.SaveChangesAsync();
    }

    public override async Task SaveAsync(List<Invoice> invoices)
    {
        await using var db = _pool.CreateDbContext();
        db.AddRange(invoices);
        await db.SaveChangesAsync();
    }

    public override ValueTask DisposeAsync() => default;

    private sealed class Context(DbContextOptions<Context> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Track>();
            modelBuilder.Entity<Invoice>();
            foreach (var entity in Database.IsNpgsql() ? modelBuilder.Model.GetEntityTypes() : [])
            {
                entity.SetTableName(Benchmarks.Database.SnakeCase(entity.ClrType.Name));
                foreach (var property in entity.GetProperties())
                {
                    property.SetColumnName(Benchmarks.Database.SnakeCase(property.Name));
                    property.SetColumnType(property.ClrType == typeof(DateTime) ? "timestamp" : null);
                }
            }
        }
    }
}
