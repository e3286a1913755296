namespace Portolan.Identity;

/// <summary>A change to an identity that waits for a token to confirm it.</summary>
/// <param name="NewIdentifier">The identifier that the identity takes when the change is confirmed. The token goes there.</param>
/// <param name="Data">Up to 2,000 characters of the application's own, which it gets back on confirmation. They are stored in clear.</param>
public sealed record PendingChange(string? NewIdentifier = null, string? Data = null);
