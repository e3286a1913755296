namespace Portolan.Testing;

/// <summary>When a <see cref="FaultProxy"/> cuts a connection, relative to the request it waits for.</summary>
public enum CutPoint
{
    /// <summary>The server never gets the request.</summary>
    Before,

    /// <summary>The server gets the request, and the connection ends without waiting for what it does.</summary>
    During,

    /// <summary>The server runs the request and answers, but the client never gets the answer.</summary>
    After,
}
