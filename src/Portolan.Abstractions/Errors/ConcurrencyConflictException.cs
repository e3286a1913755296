namespace Portolan;

/// <summary>Another writer came first: a changed version, a deadlock, a serialization failure or a refused lock.</summary>
public sealed class ConcurrencyConflictException(string message, Exception? innerException = null) : PortolanException(message, innerException);
