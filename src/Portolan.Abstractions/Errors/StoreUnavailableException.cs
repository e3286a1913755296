namespace Portolan;

/// <summary>The store cannot be reached or cannot work: a lost connection, a time-out, a full disk or an unreadable file.</summary>
public sealed class StoreUnavailableException(string message, Exception? innerException = null) : PortolanException(message, innerException)
{
    /// <summary>Whether the connection was lost or refused, so that running the whole work again is safe and may succeed.</summary>
    public bool IsTransient { get; init; }
}
