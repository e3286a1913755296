using System.Net;
using System.Net.Sockets;

namespace Portolan.Testing;

/// <summary>A free TCP port that stays ours while its server is down.</summary>
public sealed class LoopbackPort : IDisposable
{
    // Holding the UDP port of the same number tells other test processes to keep off.
    private readonly Socket _claim;

    private LoopbackPort(Socket claim, int number) => (_claim, Number) = (claim, number);

    public int Number { get; }

    public static LoopbackPort Reserve()
    {
        for (var attempt = 1; ; attempt++)
        {
            // Below the range from which the system gives ports to outgoing connections.
            var address = new IPEndPoint(IPAddress.Loopback, Random.Shared.Next(15_000, 32_000));
            var claim = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
            try
            {
                claim.Bind(address);
                using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                probe.Bind(address);
                return new LoopbackPort(claim, address.Port);
            }
            catch (SocketException) when (attempt < 100)
            {
                claim.Dispose();
            }
        }
    }

    public void Dispose() => _claim.Dispose();
}
