namespace Portolan.Tool;

/// <summary>A failure whose message is all that the user needs.</summary>
internal sealed class ToolException(string message) : Exception(message);
