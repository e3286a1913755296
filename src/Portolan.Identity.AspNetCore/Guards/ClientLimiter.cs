using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace Portolan.Identity.AspNetCore;

/// <summary>Limits each client address on this node. It needs no middleware, so it cannot be left out by mistake.</summary>
internal sealed class ClientLimiter(IOptionsMonitor<IdentityWebOptions> options) : IDisposable
{
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private readonly PartitionedRateLimiter<IPAddress> _clients = PartitionedRateLimiter.Create<IPAddress, IPAddress>(
        client => RateLimitPartition.GetFixedWindowLimiter(
            client, _ => new() { PermitLimit = options.Get(IdentityWebOptions.Scheme).RequestsPerMinute, Window = Window }));

    /// <summary>Counts a request, once however often it is asked. Gives the answer for one that is over the limit, or else null.</summary>
    public FlowResult? Admit(HttpContext context)
    {
        if (!context.Items.TryGetValue(this, out var answer))
        {
            using var lease = _clients.AttemptAcquire(ClientOf(context.Connection.RemoteIpAddress));
            context.Items[this] = answer = lease.IsAcquired
                ? null
                : FlowResult.Throttled(lease.TryGetMetadata(MetadataName.RetryAfter, out var wait) ? wait : Window);
        }

        return (FlowResult?)answer;
    }

    public void Dispose() => _clients.Dispose();

    /// <summary>One IPv6 client commonly has a whole /64 to choose addresses from.</summary>
    private static IPAddress ClientOf(IPAddress? address)
    {
        if (address is not { AddressFamily: AddressFamily.InterNetworkV6 })
        {
            return address ?? IPAddress.None;
        }

        return address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : new([.. address.GetAddressBytes()[..8], .. new byte[8]]);
    }
}
