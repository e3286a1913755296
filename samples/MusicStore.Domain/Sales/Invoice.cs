using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Domain.Sales;

/// <summary>A sale, with the address and the prices as they were on its day.</summary>
public sealed class Invoice
{
    private readonly List<InvoiceLine> _lines;

    public Invoice(Customer customer, DateTime date, IEnumerable<Track> tracks, Discount? discount = null)
    {
        (Customer, Billing, Date, Discount) = (customer, customer.Address, date, discount);
        _lines = [.. tracks.Select(track => new InvoiceLine(track, track.Price))];
        Total = _lines.Sum(line => line.UnitPrice * line.Quantity) - (discount?.Amount ?? 0);
    }

    public int Id { get; private set; }

    public Ref<Customer> Customer { get; }

    public DateTime Date { get; }

    public Address Billing { get; }

    public IReadOnlyList<InvoiceLine> Lines => _lines;

    public Discount? Discount { get; }

    public decimal Total { get; }

    public static Spec<Invoice> Of(int customerId) => new(i => i.Customer.Value.Id == customerId);
}

public sealed class InvoiceLine(Ref<Track> track, decimal unitPrice)
{
    public int Id { get; private set; }

    public Ref<Track> Track { get; } = track;

    public decimal UnitPrice { get; } = unitPrice;

    public int Quantity { get; } = 1;
}
