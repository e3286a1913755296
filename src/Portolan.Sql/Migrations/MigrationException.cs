namespace Portolan;

/// <summary>A migration cannot be written or applied. The message says what was done, and what to do next.</summary>
/// <param name="message">The failure, its cause and its fix.</param>
/// <param name="innerException">The error of the statement that failed, if one did.</param>
public sealed class MigrationException(string message, Exception? innerException = null) : PortolanException(message, innerException);
