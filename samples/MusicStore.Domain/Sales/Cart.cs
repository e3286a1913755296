using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Domain.Sales;

/// <summary>What a visitor means to buy. It turns into one invoice at most, however often it is checked out.</summary>
public sealed class Cart
{
    public const int MaxTracks = 200;

    private readonly List<CartLine> _lines = [];

    /// <summary>Wholly random, since whoever knows it holds the cart.</summary>
    public Guid Id { get; } = Guid.NewGuid();

    public IReadOnlyList<CartLine> Lines => _lines;

    public Ref<Coupon>? Coupon { get; private set; }

    public Ref<Invoice>? Invoice { get; private set; }

    public bool IsOpen => Invoice is null;

    /// <summary>A download is bought once, so tracks that are in the cart already are passed over.</summary>
    public void Add(IEnumerable<Track> tracks)
    {
        var added = tracks.Where(track => !_lines.Exists(line => line.Holds(track.Id))).ToList();
        Change().Require(_lines.Count + added.Count <= MaxTracks, "", $"A cart holds at most {MaxTracks} tracks.").Enforce();
        _lines.AddRange(added.Select(track => new CartLine(track)));
    }

    public void Remove(int trackId)
    {
        Change().Enforce();
        _lines.RemoveAll(line => line.Holds(trackId));
    }

    public void Use(Coupon? coupon)
    {
        Change().Enforce();
        coupon?.RequireUsable();
        Coupon = coupon;
    }

    /// <summary>Sells the tracks, if they still cost what the customer agreed to. The tracks and the coupon must be loaded.</summary>
    public Invoice CheckOut(Customer customer, decimal agreedTotal, DateTime now)
    {
        var tracks = _lines.ConvertAll(line => line.Track.Value);
        var subtotal = tracks.Sum(t => t.Price);
        var total = subtotal - Sales.Coupon.AmountOff(subtotal, Coupon?.Value.PercentOff ?? 0);
        Change()
            .Require(tracks.Count > 0, "", "Your cart is empty.")
            .Require(total == agreedTotal, "", "Your cart or a price has changed. Check the new total, then order again.")
            .Enforce();

        var invoice = new Invoice(customer, now, tracks, Coupon?.Value.Redeem(subtotal));
        Invoice = invoice;
        return invoice;
    }

    private Rules Change() => new Rules().Require(IsOpen, "", "This cart has been ordered already.");
}

public sealed class CartLine(Ref<Track> track)
{
    public int Id { get; private set; }

    public Ref<Track> Track { get; } = track;

    internal bool Holds(int trackId) => trackId.Equals(Track.Key);
}
