namespace Portolan;

/// <summary>A write would give two rows the same key or unique value.</summary>
public sealed class DuplicateKeyException(string message, Exception? innerException = null) : PortolanException(message, innerException);
