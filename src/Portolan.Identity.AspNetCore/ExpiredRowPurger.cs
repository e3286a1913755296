using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Portolan.Identity.AspNetCore;

/// <summary>Purges on a timer, since strangers can add registrations and attempt counts without end.</summary>
internal sealed partial class ExpiredRowPurger(
    Identities identities, IOptionsMonitor<IdentityWebOptions> options, TimeProvider time, ILogger<ExpiredRowPurger> logger) : BackgroundService
{
    private readonly TimeSpan? _interval = options.Get(IdentityWebOptions.Scheme).PurgeInterval;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (_interval is not { } interval)
        {
            return;
        }

        using var timer = new PeriodicTimer(interval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken).ConfigureAwait(false))
        {
            try
            {
                await identities.PurgeExpiredAsync(stoppingToken).ConfigureAwait(false);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailure(logger, error);
            }
        }
    }

    [LoggerMessage(EventId = 3002, EventName = "PurgeFailed", Level = LogLevel.Warning, Message = "Expired identity rows were not purged. The next purge will take them.")]
    private static partial void LogFailure(ILogger logger, Exception error);
}
