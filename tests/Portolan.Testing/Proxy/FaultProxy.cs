using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Portolan.Testing;

/// <summary>A loopback proxy to a server of the tests, which cuts connections at chosen points. It reads only unencrypted traffic.</summary>
public sealed class FaultProxy : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<ProxyLink, Task> _links = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly int _serverPort;
    private readonly Task _accepting;
    private PlannedCut? _planned;
    private int _roundTrips;

    public FaultProxy(LocalServer server)
    {
        _serverPort = server.Port;
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _accepting = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public int OpenConnections => _links.Count(l => !l.Value.IsCompleted);

    /// <summary>How often a client has begun to send after an answer, on all connections.</summary>
    public int RoundTrips => Volatile.Read(ref _roundTrips);

    /// <summary>Cuts a connection in the middle of any answer that is longer than this many bytes.</summary>
    public int LongestAnswer { get; set; } = int.MaxValue;

    /// <summary>Cuts the next connection whose client sends the word <paramref name="text"/>. The task ends once it is cut.</summary>
    public Task CutAsync(CutPoint point, string text = "COMMIT")
    {
        var cut = new PlannedCut(point, text);
        Interlocked.Exchange(ref _planned, cut)?.Done.TrySetCanceled();
        return cut.Done.Task;
    }

    /// <summary>Cuts every open connection now.</summary>
    public void CutAll()
    {
        foreach (var link in _links.Keys)
        {
            link.Dispose();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _accepting;
        _listener.Dispose();
        CutAll();
        await Task.WhenAll(_links.Values);
        _planned?.Done.TrySetCanceled();
    }

    internal void CountRoundTrip() => Interlocked.Increment(ref _roundTrips);

    /// <summary>Takes the planned cut, if it waits for this request.</summary>
    internal PlannedCut? Claim(ReadOnlySpan<byte> request) =>
        Volatile.Read(ref _planned) is { } cut && cut.IsIn(request) && Interlocked.CompareExchange(ref _planned, null, cut) == cut ? cut : null;

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                var link = new ProxyLink(this, await _listener.AcceptSocketAsync(_stop.Token));
                _links[link] = link.RunAsync(_serverPort);
                foreach (var ended in _links.Where(l => l.Value.IsCompleted))
                {
                    _links.TryRemove(ended);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The proxy is being disposed.
        }
    }
}
