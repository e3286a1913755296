namespace Portolan;

/// <summary>What <see cref="Query{T}.ForUpdate"/> does about a row that another transaction has locked.</summary>
public enum LockWait
{
    /// <summary>Waits until it is free.</summary>
    Wait,

    /// <summary>Leaves it out of the results, as the workers of a queue do.</summary>
    SkipLocked,

    /// <summary>Throws <see cref="ConcurrencyConflictException"/> at once.</summary>
    NoWait,
}
