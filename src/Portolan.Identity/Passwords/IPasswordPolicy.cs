namespace Portolan.Identity;

/// <summary>Decides whether a new password is good enough. It is never asked at login.</summary>
public interface IPasswordPolicy
{
    /// <summary>Gives null to accept the password, or else the reason in words for the person who chose it.</summary>
    /// <param name="password">The password, in NFC and of at most 1,024 characters.</param>
    /// <param name="identifier">The identifier that it is for.</param>
    /// <param name="cancellationToken">Cancels the check.</param>
    ValueTask<string?> CheckAsync(string password, string identifier, CancellationToken cancellationToken);
}
