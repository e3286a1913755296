namespace Portolan;

/// <summary>How a session is opened. With dependency injection, a scoped service of this type decides it for the scope's session.</summary>
public sealed record DataSessionOptions
{
    /// <summary>The tenant whose rows it sees.</summary>
    public object? Tenant { get; init; }

    /// <summary>Whether its reads go to a replica, until it writes or begins a transaction.</summary>
    public bool ReadFromReplica { get; init; }

    /// <summary>
    /// Whether a save may write to a hand-written mapper's own source together with another source, or inside a transaction. If
    /// such a save fails or is rolled back, what that mapper has written stays.
    /// </summary>
    public bool AllowNonAtomicSaves { get; init; }
}
