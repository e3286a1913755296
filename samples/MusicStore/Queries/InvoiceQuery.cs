using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Queries;

public sealed record InvoiceRow(int Id, DateTime Date, int Tracks, decimal Total);

public sealed record InvoicePage(int Id, DateTime Date, string Customer, Address Billing, List<SaleLine> Lines, string? Coupon, decimal? Discount, decimal Total);

/// <summary>Every query here starts from one customer's invoices, so none can reach another's.</summary>
public sealed class InvoiceQuery(DataSession session)
{
    public Task<Page<InvoiceRow>> ListAsync(int customerId, int page, CancellationToken cancellationToken = default) =>
        Of(customerId).OrderByDescending(i => i.Date)
            .Select(i => new InvoiceRow(i.Id, i.Date, i.Lines.Count, i.Total))
            .ToPageAsync(page, 20, cancellationToken);

    public Task<InvoicePage?> FindAsync(int customerId, int id, CancellationToken cancellationToken = default) =>
        Of(customerId).Where(i => i.Id == id)
            .Select(i => new InvoicePage(
                i.Id,
                i.Date,
                i.Customer.Value.FirstName + " " + i.Customer.Value.LastName,
                i.Billing,
                i.Lines.Select(l => new SaleLine(
                    l.Track.Value.Id, l.Track.Value.Name, l.Track.Value.Album!.Value.Id, l.Track.Value.Album.Value.Artist.Value.Name, l.UnitPrice * l.Quantity)).ToList(),
                i.Discount!.Code,
                i.Discount.Amount,
                i.Total))
            .FirstOrDefaultAsync(cancellationToken);

    private Query<Invoice> Of(int customerId) => session.Query<Invoice>().Where(Invoice.Of(customerId));
}
