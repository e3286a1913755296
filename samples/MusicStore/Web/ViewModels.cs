using MusicStore.Queries;

namespace MusicStore.Web;

public sealed record TrackTable(IReadOnlyList<TrackRow> Tracks, bool ShowsAlbums);

public sealed record Pager(int Number, int Last)
{
    public static Pager Of<T>(Portolan.Page<T> page) => new(page.Number, Math.Max(1, page.PageCount));
}

public sealed record Notice(string Title, string Text, string? Link = null, string? LinkText = null);

public sealed record Totals(decimal Subtotal, string? Coupon, decimal Discount, decimal Total)
{
    public static Totals Of(CartPage cart) => new(cart.Subtotal, cart.Coupon, cart.Discount, cart.Total);
}

public sealed record CheckoutPage(CartPage Cart, CustomerDetails Customer);
