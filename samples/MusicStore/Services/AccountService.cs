using MusicStore.Domain.Sales;
using Portolan;
using Portolan.Identity;
using Portolan.Identity.AspNetCore;

namespace MusicStore.Services;

/// <summary>Portolan.Identity checks passwords and tokens. The accounts are the shop's: an account is a customer.</summary>
public sealed class AccountService(DataSession session) : IAccountProvider
{
    /// <summary>Called once an address is confirmed, so nobody can claim another's purchases by typing their address.</summary>
    public async Task<AccountId> GetOrCreateAsync(IdentityInfo identity, CancellationToken cancellationToken)
    {
        var email = Customer.NormalizeEmail(identity.Identifier!);
        return (await session.GetOrCreateAsync(c => c.Email == email, () => new Customer(email), cancellationToken)).Id;
    }
}
