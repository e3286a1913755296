using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Queries;

public sealed record MonthSales(int Month, int Orders, decimal Revenue);

public sealed record CountrySales(string? Country, int Orders, decimal Revenue);

public sealed record SalesReport(int Year, IReadOnlyList<int> Years, IReadOnlyList<MonthSales> Months, IReadOnlyList<CountrySales> Countries)
{
    public int Orders => Months.Sum(m => m.Orders);

    public decimal Revenue => Months.Sum(m => m.Revenue);
}

public sealed record SaleRecord(int Invoice, DateTime Date, string FirstName, string LastName, string Email, string? City, string? Country, int Tracks, string? Coupon, decimal Total);

public sealed class SalesQuery(DataSession session, TimeProvider time)
{
    /// <summary>Reports on a year that had sales: the one asked for, or else the latest.</summary>
    public async Task<SalesReport> ReportAsync(int? wantedYear, CancellationToken cancellationToken = default)
    {
        var years = await session.Query<Invoice>().GroupBy(i => i.Date.Year).OrderBy(g => g.Key).Select(g => g.Key).ToListAsync(cancellationToken);
        var year = years.FirstOrDefault(y => y == wantedYear, years.LastOrDefault(time.GetUtcNow().Year));
        var invoices = session.Query<Invoice>().Where(i => i.Date.Year == year);

        var months = await invoices.GroupBy(i => i.Date.Month)
            .Select(g => new MonthSales(g.Key, g.Count(), g.Sum(i => i.Total)))
            .ToListAsync(cancellationToken);
        var countries = await invoices.GroupBy(i => i.Billing.Country)
            .OrderByDescending(g => g.Sum(i => i.Total))
            .Take(12)
            .Select(g => new CountrySales(g.Key, g.Count(), g.Sum(i => i.Total)))
            .ToListAsync(cancellationToken);

        var wholeYear = Enumerable.Range(1, 12).Select(month => months.Find(m => m.Month == month) ?? new MonthSales(month, 0, 0));
        return new SalesReport(year, years, [.. wholeYear], countries);
    }

    /// <summary>Every invoice, in constant memory.</summary>
    public IAsyncEnumerable<SaleRecord> StreamAsync(CancellationToken cancellationToken = default) =>
        session.Query<Invoice>().OrderBy(i => i.Id)
            .Select(i => new SaleRecord(
                i.Id, i.Date, i.Customer.Value.FirstName, i.Customer.Value.LastName, i.Customer.Value.Email, i.Billing.City, i.Billing.Country, i.Lines.Count, i.Discount!.Code, i.Total))
            .StreamAsync(cancellationToken);
}
