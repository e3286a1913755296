using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Services;

public sealed record Order(Guid CartId, decimal AgreedTotal, string FirstName, string LastName, Address Address);

public sealed class CheckoutService(DataStore store, TimeProvider time)
{
    /// <summary>
    /// Saves the invoice, the coupon's use, the customer's details and the closed cart in one transaction, and gives the invoice's id.
    /// Of two racing submits, one loses on the cart's version, is run again and finds the other's invoice.
    /// </summary>
    public async Task<int> PlaceAsync(int customerId, Order order, CancellationToken cancellationToken = default)
    {
        var invoice = await store.RunAsync(
            async session =>
            {
                var cart = await session.Repository<Cart>().GetAsync(order.CartId, cancellationToken);
                if (cart.Invoice is not null)
                {
                    return await cart.Invoice;
                }

                var customer = await session.Repository<Customer>().GetAsync(customerId, cancellationToken);
                customer.UpdateDetails(order.FirstName, order.LastName, order.Address);

                // The first await loads the tracks of all the lines, in one statement.
                foreach (var line in cart.Lines)
                {
                    await line.Track;
                }

                if (cart.Coupon is not null)
                {
                    await cart.Coupon;
                }

                var sale = cart.CheckOut(customer, order.AgreedTotal, time.GetUtcNow().UtcDateTime);
                session.Repository<Invoice>().Add(sale);
                return sale;
            },
            cancellationToken);
        return invoice.Id;
    }
}
