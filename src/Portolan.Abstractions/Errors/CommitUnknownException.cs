namespace Portolan;

/// <summary>A commit was sent and its answer was lost. Read the store to learn whether it went through.</summary>
public sealed class CommitUnknownException(string message, Exception? innerException = null) : PortolanException(message, innerException);
