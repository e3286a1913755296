namespace Portolan;

/// <summary>An object that was required is not in the store.</summary>
public sealed class EntityNotFoundException(string message, Exception? innerException = null) : PortolanException(message, innerException);
