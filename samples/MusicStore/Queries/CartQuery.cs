using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Queries;

public sealed record SaleLine(int TrackId, string Name, int? AlbumId, string? Artist, decimal Price);

public sealed record CartPage(Guid Id, List<SaleLine> Lines, string? Coupon, int? PercentOff)
{
    public decimal Subtotal => Lines.Sum(line => line.Price);

    public decimal Discount => Domain.Sales.Coupon.AmountOff(Subtotal, PercentOff ?? 0);

    public decimal Total => Subtotal - Discount;
}

public sealed class CartQuery(DataSession session)
{
    public async Task<CartPage> GetAsync(Guid cartId, CancellationToken cancellationToken = default) =>
        await Open(cartId)
            .Select(c => new CartPage(
                c.Id,
                c.Lines.Select(l => new SaleLine(
                    l.Track.Value.Id, l.Track.Value.Name, l.Track.Value.Album!.Value.Id, l.Track.Value.Album.Value.Artist.Value.Name, l.Track.Value.Price)).ToList(),
                c.Coupon!.Value.Code,
                c.Coupon.Value.PercentOff))
            .FirstOrDefaultAsync(cancellationToken)
        ?? new CartPage(Guid.Empty, [], null, null);

    public async Task<IReadOnlySet<int>> TrackIdsAsync(Guid cartId, CancellationToken cancellationToken = default) =>
        cartId == Guid.Empty
            ? []
            : new HashSet<int>(await Open(cartId).Select(c => c.Lines.Select(l => l.Track.Value.Id).ToList()).FirstOrDefaultAsync(cancellationToken) ?? []);

    private Query<Cart> Open(Guid cartId) => session.Query<Cart>().Where(c => c.Id == cartId && c.Invoice == null);
}
