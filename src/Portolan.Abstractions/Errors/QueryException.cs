namespace Portolan;

/// <summary>A query, or a key, page or cursor given to one, cannot be run.</summary>
public sealed class QueryException(string message, Exception? innerException = null) : PortolanException(message, innerException);
