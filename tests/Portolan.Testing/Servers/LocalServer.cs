using System.Data.Common;
using System.Net.Sockets;

namespace Portolan.Testing;

/// <summary>A server that the tests start in a temporary folder, on a loopback port of its own.</summary>
public abstract class LocalServer : IAsyncDisposable
{
    public const string Host = "127.0.0.1";

    private const int StartAttempts = 3;

    private readonly LoopbackPort _port = LoopbackPort.Reserve();

    private protected LocalServer(string name, string stopSignal = "KILL") => Home = new ServerHome(name, stopSignal);

    public int Port => _port.Number;

    /// <summary>The host and port, as in <c>127.0.0.1:15432</c>.</summary>
    public string Address => $"{Host}:{Port}";

    public int ProcessId => Home.ProcessId;

    public bool IsRunning => Home.IsRunning;

    /// <summary>The end of the server's log.</summary>
    public string Log => Home.Log;

    private protected ServerHome Home { get; }

    /// <summary>Ends the server as a crash would, and keeps its files.</summary>
    public Task KillAsync() => Home.KillAsync();

    /// <summary>Kills the server if it runs, starts it on the same files and port, and waits until it answers.</summary>
    public async Task RestartAsync()
    {
        await KillAsync();

        // The children of a killed server can hold its port or shared memory for a moment longer.
        for (var attempt = 1; attempt <= StartAttempts; attempt++)
        {
            Launch();
            await TestRun.UntilAsync(async () => !IsRunning || await AnswersAsync(), $"{GetType().Name} answers");
            if (IsRunning)
            {
                return;
            }

            await Task.Delay(500 * attempt);
        }

        throw new InvalidOperationException($"{GetType().Name} did not start:\n{Log}");
    }

    public virtual async ValueTask DisposeAsync()
    {
        await Home.DisposeAsync();
        _port.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Prepares a new server's files and starts it, leaving nothing behind if that fails.</summary>
    private protected static async Task<T> StartAsync<T>(T server, Func<T, Task> prepare)
        where T : LocalServer
    {
        try
        {
            await prepare(server);
            await server.RestartAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    private protected abstract void Launch();

    /// <summary>Asks the server whether it is ready. It may throw while the server does not listen.</summary>
    private protected abstract Task<bool> ProbeAsync();

    private async Task<bool> AnswersAsync()
    {
        try
        {
            return await ProbeAsync();
        }
        catch (Exception e) when (e is DbException or SocketException or IOException or TimeoutException)
        {
            return false;
        }
    }
}
