namespace Portolan.Identity.AspNetCore;

/// <summary>Gives a newly verified identity its account. It is taken from the request's services.</summary>
public interface IAccountProvider
{
    /// <summary>Finds or makes the account, and saves it. If this or the binding fails, it is asked again when the identity next logs in.</summary>
    Task<AccountId> GetOrCreateAsync(IdentityInfo identity, CancellationToken cancellationToken);
}
