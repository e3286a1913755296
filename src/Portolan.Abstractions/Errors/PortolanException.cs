namespace Portolan;

/// <summary>The base of Portolan's errors. They are the same on every store and carry no row values.</summary>
/// <param name="message">The failure, its cause and its fix.</param>
/// <param name="innerException">The driver's error, if there is one.</param>
public abstract class PortolanException(string message, Exception? innerException) : Exception(message, innerException);
