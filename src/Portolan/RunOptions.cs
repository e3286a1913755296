using System.Data;

namespace Portolan;

/// <summary>How <see cref="DataStore.RunAsync(Func{DataSession, Task}, RunOptions, CancellationToken)"/> runs its work.</summary>
public sealed record RunOptions
{
    /// <summary>The tenant of its sessions.</summary>
    public object? Tenant { get; init; }

    /// <summary>The isolation of its transactions; by default the store's own.</summary>
    public IsolationLevel Isolation { get; init; } = IsolationLevel.Unspecified;

    /// <summary>How often the work runs at most, 20 by default. The waits between double, up to half a second.</summary>
    public int MaxAttempts { get; init; } = 20;
}
