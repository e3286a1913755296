#if !NATIVE
using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Portolan.Startup;

internal static class Peers
{
    private const string Sql = "SELECT TrackId, Name, Composer, Milliseconds, UnitPrice FROM Track WHERE TrackId = @id";

    public static async Task<string> AdoAsync(string connectionString)
    {
        await using var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        await using var command = new SqliteCommand(Sql, connection) { Parameters = { new SqliteParameter("@id", 1) } };
        await using var reader = await command.ExecuteReaderAsync();
        await reader.ReadAsync();
        return new Track { TrackId = reader.GetInt32(0), Name = reader.GetString(1), Composer = reader.GetString(2), Milliseconds = reader.GetInt32(3), UnitPrice = reader.GetDecimal(4) }.Name;
    }

    public static async Task<string> DapperAsync(string connectionString)
    {
        await using var connection = new SqliteConnection(connectionString);
        return (await connection.QueryFirstAsync<Track>(Sql, new { id = 1 })).Name;
    }

    public static async Task<string> EfAsync(string connectionString)
    {
        await using var context = new Context(connectionString);
        return (await context.FindAsync<Track>(1))!.Name;
    }

    private sealed class Context(string connectionString) : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseSqlite(connectionString);

        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Track>();
    }
}
#endif
