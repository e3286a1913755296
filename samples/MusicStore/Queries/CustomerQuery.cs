using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Queries;

public sealed record CustomerDetails(string Email, string FirstName, string LastName, Address Address);

public sealed class CustomerQuery(DataSession session)
{
    public Task<CustomerDetails?> FindAsync(int id, CancellationToken cancellationToken = default) =>
        session.Query<Customer>().Where(c => c.Id == id)
            .Select(c => new CustomerDetails(c.Email, c.FirstName, c.LastName, c.Address))
            .FirstOrDefaultAsync(cancellationToken);
}
