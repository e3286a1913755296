namespace Portolan;

/// <summary>A write would leave a reference to a row that does not exist.</summary>
public sealed class ForeignKeyException(string message, Exception? innerException = null) : PortolanException(message, innerException);
