using MusicStore.Domain;
using MusicStore.Domain.Catalogue;
using MusicStore.Domain.Sales;
using MusicStore.Services;
using Portolan;

namespace MusicStore.Tests.Services;

public sealed class SalesTests
{
    [Fact]
    public async Task A_checkout_saves_the_invoice_the_discount_and_the_coupons_use()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var cart = await FillAsync(shop, " once ");

        var id = await shop.Get<CheckoutService>().PlaceAsync(2, OrderOf(cart, 2.02m));

        var invoice = Assert.Single(await shop.AllAsync<Invoice>());
        Assert.Equal((id, 2, 2.02m, new Discount("ONCE", 0.23m), MemoryShop.Lisbon), (invoice.Id, (int)invoice.Customer.Key!, invoice.Total, invoice.Discount, invoice.Billing));
        Assert.Equal([0.99m, 1.26m], invoice.Lines.Select(l => l.UnitPrice));
        Assert.Equal(0, Assert.Single(await shop.AllAsync<Coupon>()).UsesLeft);
    }

    [Fact]
    public async Task Parallel_and_repeated_submits_give_one_invoice()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var order = OrderOf(await FillAsync(shop, "ONCE"), 2.02m);

        var ids = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => shop.Get<CheckoutService>().PlaceAsync(1, order))));
        var again = await shop.Get<CheckoutService>().PlaceAsync(1, order);

        var invoice = Assert.Single(await shop.AllAsync<Invoice>());
        Assert.All(ids.Append(again), id => Assert.Equal(invoice.Id, id));
    }

    [Fact]
    public async Task The_last_use_of_a_coupon_goes_to_one_order_and_the_other_saves_nothing()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var (first, second) = (await FillAsync(shop, "ONCE"), await FillAsync(shop, "ONCE"));
        await shop.Get<CheckoutService>().PlaceAsync(1, OrderOf(first, 2.02m));

        var refused = await Assert.ThrowsAsync<RuleException>(() => shop.Get<CheckoutService>().PlaceAsync(2, OrderOf(second, 2.02m)));

        Assert.Contains("used up", refused.Message);
        Assert.Single(await shop.AllAsync<Invoice>());
        Assert.Equal("Norway", (await shop.Get<DataSession>().GetAsync<Customer>(2)).Address.Country);
    }

    [Fact]
    public async Task Nobody_pays_a_total_that_they_have_not_seen()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var cart = await FillAsync(shop);
        await shop.Get<AlbumService>().EditAsync(1, (await shop.AllAsync<Album>())[0].Revision, "Reeds", 1, [new TrackEdit(1, "One", 5m)]);

        await Assert.ThrowsAsync<RuleException>(() => shop.Get<CheckoutService>().PlaceAsync(1, OrderOf(cart, 2.25m)));

        Assert.Empty(await shop.AllAsync<Invoice>());
    }

    [Fact]
    public async Task Every_bad_billing_field_is_named_at_once()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var order = new Order(await FillAsync(shop), 2.25m, " ", new string('x', 21), MemoryShop.Lisbon with { City = "a\0b", Country = null });

        var refused = await Assert.ThrowsAsync<RuleException>(() => shop.Get<CheckoutService>().PlaceAsync(1, order));

        Assert.Equal(["FirstName", "LastName", "City", "Country"], refused.Violations.Select(v => v.Field));
    }

    [Fact]
    public async Task A_cart_holds_a_track_once_and_an_ordered_cart_is_never_changed()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var cart = await FillAsync(shop);
        Assert.Equal(cart, await shop.Get<CartService>().AddTrackAsync(cart, 2));
        await shop.Get<CartService>().RemoveAsync(cart, 1);
        await shop.Get<CheckoutService>().PlaceAsync(1, OrderOf(cart, 1.26m));

        var next = await shop.Get<CartService>().AddTrackAsync(cart, 1);

        Assert.NotEqual(cart, next);
        Assert.Equal(2, Assert.Single((await shop.Get<DataSession>().GetAsync<Cart>(cart)).Lines).Track.Key);
    }

    [Fact]
    public async Task An_unknown_track_or_coupon_is_refused()
    {
        await using var shop = await MemoryShop.CreateAsync();

        await Assert.ThrowsAsync<RuleException>(() => shop.Get<CartService>().AddTrackAsync(Guid.Empty, 99));
        Assert.Empty(await shop.AllAsync<Cart>());
        Assert.Equal("Coupon", Assert.Single((await Assert.ThrowsAsync<RuleException>(() => FillAsync(shop, "NOPE"))).Violations).Field);
    }

    private static Order OrderOf(Guid cart, decimal total) => new(cart, total, "First", "Last", MemoryShop.Lisbon);

    private static async Task<Guid> FillAsync(MemoryShop shop, string coupon = "")
    {
        var cart = await shop.Get<CartService>().AddAlbumAsync(Guid.Empty, 1);
        await shop.Get<CartService>().UseCouponAsync(cart, coupon);
        return cart;
    }
}
