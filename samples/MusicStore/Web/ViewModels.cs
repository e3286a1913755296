using MusicStore.Queries;

namespace MusicStore.Web;

public sealed record TrackTable(IReadOnlyList<TrackRow> Tracks, bool ShowsAlbums);

public sealed record Pager(int Number, int Last)
{
    public static Pager Of<T>(Portolan.Page<T> page) => new(page.Number, Math.Max(1, page.PageCount));

    /// <summary>The first and last pages and those beside this one, with a null for each gap.</summary>
    public IEnumerable<int?> Stops()
    {
        var near = Math.Min(Number, Last);
        var before = 0;
        foreach (var page in new[] { 1, near - 1, near, near + 1, Last }.Where(page => page >= 1 && page <= Last).Distinct())
        {
            if (page - before > 1)
            {
                yield return page - before == 2 ? page - 1 : null;
            }

            yield return before = page;
        }
    }
}

public sealed record Notice(string Title, string Text, string? Link = null, string? LinkText = null);

public sealed record Totals(decimal Subtotal, string? Coupon, decimal Discount, decimal Total)
{
    public static Totals Of(CartPage cart) => new(cart.Subtotal, cart.Coupon, cart.Discount, cart.Total);
}

public sealed record CheckoutPage(CartPage Cart, CustomerDetails Customer);
