using MusicStore.Domain;
using MusicStore.Domain.Catalogue;
using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Services;

/// <summary>Changes a visitor's open cart. Two quick clicks may race for it, so each change runs through <c>RunAsync</c>, which tries again.</summary>
public sealed class CartService(DataStore store)
{
    /// <summary>Gives the id of the cart, which is a new one where there was no open one.</summary>
    public Task<Guid> AddTrackAsync(Guid cartId, int trackId, CancellationToken cancellationToken = default) =>
        AddAsync(cartId, new Spec<Track>(t => t.Id == trackId), cancellationToken);

    /// <inheritdoc cref="AddTrackAsync" />
    public Task<Guid> AddAlbumAsync(Guid cartId, int albumId, CancellationToken cancellationToken = default) =>
        AddAsync(cartId, new Spec<Track>(t => t.Album!.Value.Id == albumId), cancellationToken);

    public Task RemoveAsync(Guid cartId, int trackId, CancellationToken cancellationToken = default) =>
        store.RunAsync(async session => (await FindOpenAsync(session, cartId, cancellationToken))?.Remove(trackId), cancellationToken);

    /// <summary>An empty code takes the coupon off.</summary>
    public Task UseCouponAsync(Guid cartId, string code, CancellationToken cancellationToken = default) =>
        store.RunAsync(
            async session =>
            {
                new Rules().OptionalText(code, nameof(Coupon), Coupon.MaxCodeLength).Enforce();
                var coupon = string.IsNullOrWhiteSpace(code)
                    ? null
                    : await session.Repository<Coupon>().FindAsync(Coupon.Normalize(code), cancellationToken)
                        ?? throw new RuleException(nameof(Coupon), "There is no coupon with this code.");
                (await FindOpenAsync(session, cartId, cancellationToken))?.Use(coupon);
            },
            cancellationToken);

    private static async Task<Cart?> FindOpenAsync(DataSession session, Guid cartId, CancellationToken cancellationToken) =>
        await session.Repository<Cart>().FindAsync(cartId, cancellationToken) is { IsOpen: true } cart ? cart : null;

    private Task<Guid> AddAsync(Guid cartId, Spec<Track> wanted, CancellationToken cancellationToken) =>
        store.RunAsync(
            async session =>
            {
                var tracks = await session.Repository<Track>().ListAsync(wanted, cancellationToken);
                new Rules().Require(tracks.Count > 0, "", "That is not for sale.").Enforce();
                if (await FindOpenAsync(session, cartId, cancellationToken) is not { } cart)
                {
                    cart = new Cart();
                    session.Repository<Cart>().Add(cart);
                }

                cart.Add(tracks);
                return cart.Id;
            },
            cancellationToken);
}
