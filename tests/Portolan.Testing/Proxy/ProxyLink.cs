using System.Net;
using System.Net.Sockets;

namespace Portolan.Testing;

/// <summary>One client's connection through a <see cref="FaultProxy"/>.</summary>
internal sealed class ProxyLink(FaultProxy proxy, Socket client) : IDisposable
{
    private const int BufferSize = 64 * 1024;

    private readonly Socket _server = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private volatile PlannedCut? _cut;
    private volatile bool _answered = true;

    public async Task RunAsync(int serverPort)
    {
        await UntilClosedAsync(async () =>
        {
            client.NoDelay = true;
            await _server.ConnectAsync(IPAddress.Loopback, serverPort);
            await Task.WhenAll(UntilClosedAsync(PassRequestsAsync), UntilClosedAsync(PassAnswersAsync));
        });
        _cut?.Done.TrySetResult();
    }

    public void Dispose()
    {
        Close(client);
        Close(_server);
    }

    private static void Close(Socket socket)
    {
        try
        {
            // Disposing alone resets a socket that is being read, and the peer may then drop what it was sent.
            socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            // It is closed already.
        }

        socket.Dispose();
    }

    private async Task PassRequestsAsync()
    {
        var buffer = new byte[BufferSize];
        while (await client.ReceiveAsync(buffer) is > 0 and var count)
        {
            if (_answered)
            {
                _answered = false;
                proxy.CountRoundTrip();
            }

            _cut ??= proxy.Claim(buffer.AsSpan(0, count));
            if (_cut?.Point == CutPoint.Before)
            {
                return;
            }

            await _server.SendAsync(buffer.AsMemory(0, count));
            if (_cut?.Point == CutPoint.During)
            {
                return;
            }
        }
    }

    private async Task PassAnswersAsync()
    {
        var buffer = new byte[BufferSize];
        for (var room = proxy.LongestAnswer; await _server.ReceiveAsync(buffer) is > 0 and var count && _cut is null; room -= count)
        {
            (room, _answered) = (_answered ? room : proxy.LongestAnswer, true);
            await client.SendAsync(buffer.AsMemory(0, Math.Min(count, room)));
            if (count > room)
            {
                return;
            }
        }
    }

    private async Task UntilClosedAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            // Either side has gone, which ends the link.
        }
        finally
        {
            Dispose();
        }
    }
}
