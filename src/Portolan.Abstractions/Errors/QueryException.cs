namespace Portolan;

/// <summary>A query, or a key, page or cursor given to one, cannot be run.</summary>
public sealed class QueryException(string message, Exception? innerException = null) : PortolanException(message, innerException)
{
    /// <summary>The query-string parameter at fault, if one is. The message is then written for whoever sent it.</summary>
    public string? Parameter { get; init; }
}
