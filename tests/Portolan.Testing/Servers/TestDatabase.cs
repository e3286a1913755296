using System.Data.Common;
using System.Globalization;

namespace Portolan.Testing;

/// <summary>One SQL database, with a way to it through the bare driver for setting up and checking.</summary>
public sealed class TestDatabase : IAsyncDisposable
{
    private readonly Func<DbConnection> _connect;
    private Func<Task>? _release;

    internal TestDatabase(string name, string connectionString, Func<DbConnection> connect, Func<Task> release) =>
        (Name, ConnectionString, _connect, _release) = (name, connectionString, connect, release);

    public string Name { get; }

    public string ConnectionString { get; }

    /// <summary>Opens a connection that belongs to no pool.</summary>
    public async Task<DbConnection> OpenAsync()
    {
        var connection = _connect();
        try
        {
            await connection.OpenAsync();
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public async Task ExecuteAsync(string sql) => await RowsAsync(sql);

    public async Task<T> ScalarAsync<T>(string sql) =>
        (T)Convert.ChangeType((await RowsAsync(sql))[0][0], typeof(T), CultureInfo.InvariantCulture)!;

    /// <summary>Runs one or more statements and gives all their rows.</summary>
    public async Task<List<object?[]>> RowsAsync(string sql)
    {
        await using var connection = await OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.CommandTimeout = 180;
        await using var reader = await command.ExecuteReaderAsync();
        List<object?[]> rows = [];
        do
        {
            while (await reader.ReadAsync())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? null : reader.GetValue(i))]);
            }
        }
        while (await reader.NextResultAsync());
        return rows;
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _release, null) is { } release)
        {
            await release();
        }
    }
}
