using System.Net.Sockets;

namespace Portolan.Testing;

/// <summary>A Redis server that keeps nothing on disk, as a cache does. Connect to its <see cref="LocalServer.Address"/>.</summary>
public sealed class RedisServer : LocalServer
{
    private static readonly Lazy<Task<RedisServer>> Shared = new(() => StartAsync());

    private RedisServer()
        : base("redis")
    {
    }

    private static string Program => Programs.Find("redis-server", "redis-server");

    /// <summary>The server that this process's tests share. Do not kill or dispose it.</summary>
    public static Task<RedisServer> SharedAsync() => Shared.Value;

    /// <summary>Starts a server of the caller's own.</summary>
    public static Task<RedisServer> StartAsync()
    {
        _ = Program;
        return StartAsync(new RedisServer(), _ => Task.CompletedTask);
    }

    private protected override void Launch() => Home.Start(Program, ["--bind", Host, "--port", $"{Port}", "--save", "", "--dir", Home.Folder]);

    private protected override async Task<bool> ProbeAsync()
    {
        using var client = new TcpClient();
        await client.ConnectAsync(Host, Port);
        await client.GetStream().WriteAsync("PING\r\n"u8.ToArray());
        using var reader = new StreamReader(client.GetStream());
        return await reader.ReadLineAsync() == "+PONG";
    }
}
