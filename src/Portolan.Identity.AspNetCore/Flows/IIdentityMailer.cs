namespace Portolan.Identity.AspNetCore;

/// <summary>Sends the mails of the flows. It is taken from the request's services.</summary>
public interface IIdentityMailer
{
    /// <summary>
    /// Sends a mail to <see cref="IssuedToken.SendTo"/>, with a link that carries the token. Build the link from configuration, never
    /// from the request. Queue a slow delivery: its time would tell that the identifier exists.
    /// </summary>
    Task SendAsync(IdentityMailKind kind, IssuedToken token, CancellationToken cancellationToken);
}
