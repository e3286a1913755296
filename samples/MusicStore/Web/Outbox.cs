using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Portolan.Identity;
using Portolan.Identity.AspNetCore;

namespace MusicStore.Web;

/// <summary>Writes each mail as a file. Its link comes from configuration: a request's Host header is the sender's to choose.</summary>
public sealed class Outbox(ShopOptions options, IServer server, TimeProvider time) : IIdentityMailer
{
    public async Task SendAsync(IdentityMailKind kind, IssuedToken token, CancellationToken cancellationToken)
    {
        var (subject, text, page) = kind switch
        {
            IdentityMailKind.Verification => ("Confirm your address", "Welcome to Portolan Records. Confirm your address here:", "verify"),
            IdentityMailKind.Reset => ("Choose a new password", "Choose a new password for Portolan Records here:", "reset"),
            _ => ("You have an account already", "This address has an account. If you have forgotten its password, choose a new one here:", "reset"),
        };
        var site = options.PublicUrl ?? server.Features.Get<IServerAddressesFeature>()!.Addresses.First();
        var mail = $"""
            To: {token.SendTo}
            Subject: {subject}
            Content-Type: text/plain; charset=utf-8

            {text}

            {site.TrimEnd('/')}/account/{page}?token={Uri.EscapeDataString(token.Token)}

            If you did not ask for this, there is nothing to do.

            """;

        Directory.CreateDirectory(options.Outbox);
        var name = $"{time.GetUtcNow():yyyyMMdd-HHmmss-fffffff}-{Guid.NewGuid():N}.eml";
        await File.WriteAllTextAsync(Path.Combine(options.Outbox, name), mail, cancellationToken);
    }
}
