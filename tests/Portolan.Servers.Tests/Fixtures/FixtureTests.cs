using System.Data.Common;
using Npgsql;

namespace Portolan.Servers.Tests.Fixtures;

/// <summary>The fault tests prove something only if the fixtures do what they say.</summary>
public sealed class FixtureTests
{
    [Fact]
    public async Task PostgreSql_flushes_every_commit_and_holds_Chinook()
    {
        await using var chinook = await (await PostgreSqlServer.SharedAsync()).CreateChinookAsync();

        Assert.Equal(3503, await chinook.ScalarAsync<int>("SELECT count(*) FROM track"));
        Assert.Equal("on on on", await chinook.ScalarAsync<string>(
            "SELECT concat_ws(' ', current_setting('fsync'), current_setting('synchronous_commit'), current_setting('full_page_writes'))"));
    }

    [Fact]
    public async Task MariaDb_or_MySql_flushes_every_commit_and_holds_Chinook()
    {
        await using var chinook = await (await MySqlServer.SharedAsync()).CreateChinookAsync();

        Assert.Equal(3503, await chinook.ScalarAsync<int>("SELECT MAX(TrackId) FROM Track"));
        Assert.Equal(1, await chinook.ScalarAsync<int>("SELECT @@innodb_flush_log_at_trx_commit"));
    }

    [Fact]
    public async Task A_server_comes_back_on_its_port_and_is_gone_once_disposed()
    {
        var redis = await RedisServer.StartAsync();
        var (port, first) = (redis.Port, redis.ProcessId);

        await redis.RestartAsync();
        var second = redis.ProcessId;
        Assert.NotEqual(first, second);
        Assert.Equal(port, redis.Port);

        await redis.DisposeAsync();
        Assert.Throws<ArgumentException>(() => System.Diagnostics.Process.GetProcessById(second));
    }

    [Theory]
    [InlineData(CutPoint.Before, 0)]
    [InlineData(CutPoint.After, 1)]
    public async Task The_proxy_cuts_on_the_chosen_side_of_a_commit(CutPoint point, int rows)
    {
        var server = await PostgreSqlServer.SharedAsync();
        await using var database = await server.CreateDatabaseAsync();
        await database.ExecuteAsync("CREATE TABLE t (n int)");
        await using var proxy = new FaultProxy(server);
        await using var connection = new NpgsqlConnection($"{server.ConnectionString(database.Name, proxy.Port)};Pooling=false");
        await connection.OpenAsync();
        var transaction = await connection.BeginTransactionAsync();
        await using var insert = new NpgsqlCommand("INSERT INTO t VALUES (1)", connection);
        await insert.ExecuteNonQueryAsync();

        var cut = proxy.CutAsync(point);
        await Assert.ThrowsAnyAsync<DbException>(() => transaction.CommitAsync());
        await cut;

        Assert.Equal(rows, await database.ScalarAsync<int>("SELECT count(*) FROM t"));
    }
}
