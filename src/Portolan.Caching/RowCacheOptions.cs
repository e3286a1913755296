namespace Portolan;

/// <summary>The limits and times of a store's cache.</summary>
public sealed class RowCacheOptions
{
    /// <summary>The largest result that is cached, in bytes. A larger one is read from the store each time. 1,000,000 by default.</summary>
    public int MaxEntryBytes { get; init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxEntryBytes)); } = 1_000_000;

    /// <summary>How long a read or a commit waits for the cache before it goes on without it. 1 second by default.</summary>
    public TimeSpan Timeout { get; init => field = Checked(value, nameof(Timeout)); } = TimeSpan.FromSeconds(1);

    /// <summary>How long reads pass the cache by after it has failed or timed out. 5 seconds by default.</summary>
    public TimeSpan PauseAfterFailure { get; init => field = Checked(value, nameof(PauseAfterFailure)); } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// How often a node asks the distributed cache whether a table has changed. It bounds the delay between nodes when there is no
    /// backplane, or a message is lost. 1 second by default.
    /// </summary>
    public TimeSpan RecheckInterval { get; init => field = Checked(value, nameof(RecheckInterval)); } = TimeSpan.FromSeconds(1);

    private static TimeSpan Checked(TimeSpan value, string name) =>
        value > TimeSpan.Zero && value <= TimeSpan.FromDays(1)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"{name} must be more than zero and at most one day.");
}
