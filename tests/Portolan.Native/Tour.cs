using System.Globalization;

namespace Portolan.Native;

/// <summary>Uses the parts of the API that trimming could break, and prints what each gives.</summary>
internal static class Tour
{
    private static readonly PreparedQuery<decimal, Sale> Above = PreparedQuery.Create((Query<Sale> sales, decimal least) => sales.Where(s => s.Total > least));

    public static async Task RunAsync(DataStore store)
    {
        await store.RunAsync(SeedAsync);
        await using var session = store.OpenSession();
        await CompareAsync(session);
        await ProjectAsync(session);
        await ChangeAsync(session);
    }

    private static async Task SeedAsync(DataSession session)
    {
        await session.BulkInsertAsync([new Buyer("Cy", Grade.Plain)]);
        Buyer ann = new("Ann", Grade.Gold) { Home = new("Cork", null), Wishes = ["tea"] }, bo = new("Bo", Grade.Plain);
        session.Add(new Sale(ann, new(2030, 1, 15), 10.10m) { Items = { new("tea", 2), new("jam", 1) } });
        session.Add(new Sale(ann, new(2031, 2, 15), 20.20m) { Discount = 1.5m });
        session.Add(new Sale(bo, new(2031, 3, 15), 30.30m));
    }

    private static async Task CompareAsync(DataSession session)
    {
        var (least, since, due, instant, took) = (15m, new DateTime(2031, 1, 1), new DateOnly(2031, 4, 1), DateTimeOffset.UnixEpoch, TimeSpan.FromMinutes(2));
        Print("decimal", await session.Query<Sale>().CountAsync(s => (s.Total * 2m) - (s.Discount ?? 0m) > least * 2 && s.Discount != 9m));
        Print("dates", await session.Query<Sale>().CountAsync(s => s.Date >= since && s.Due < due && s.Booked > instant && s.Took <= took && s.Id != Guid.Empty));
        Print("prepared", await Above.For(session, 25m).CountAsync());

        string[] names = ["Ann", "Cy"];
        var query = session.Query<Sale>();
        foreach (var byName in new[] { true, false })
        {
            query = byName ? query.Where(s => names.Contains(s.Buyer.Value.Name)) : query.Where(s => s.Items.Any(i => i.Name.StartsWith("te")));
        }

        Print("composed", await query.SumAsync(s => s.Total));

        var spec = new Spec<Sale>(s => s.Total < least) | !new Spec<Sale>(s => s.Date.Month < 3);
        Print("spec", await session.Repository<Sale>().CountAsync(spec), (await session.Query<Sale>().ReadOnly().ToListAsync()).Count(spec.IsSatisfiedBy));
    }

    private static async Task ProjectAsync(DataSession session)
    {
        var slice = await session.Query<Sale>().OrderByDescending(s => s.Total).Select(s => new SaleRow(s.Buyer.Value.Name, s.Total)).ToSliceAsync(1);
        var next = await session.Query<Sale>().OrderByDescending(s => s.Total).Select(s => new SaleRow(s.Buyer.Value.Name, s.Total)).ToSliceAsync(1, slice.Next);
        Print("rows", slice.Items[0].Buyer, next.Items[0].Total);

        var gold = await session.Query<Buyer>().Where(b => b.Grade == Grade.Gold && b.Home!.City == "Cork")
            .Select(b => new BuyerRow(b.Name, b.Sales.Count, b.Sales.OrderBy(s => s.Date).Select(s => s.Total).ToList())).SingleAsync();
        Print("nested", gold.Name, gold.Sales, gold.Totals[1]);

        var years = await session.Query<Sale>().GroupBy(s => s.Date.Year).Select(g => new YearRow(g.Key, g.Sum(s => s.Total))).ToListAsync();
        Print("groups", years.Single(y => y.Year == 2031).Total);
    }

    private static async Task ChangeAsync(DataSession session)
    {
        var sale = await session.Query<Sale>().OrderBy(s => s.Date).FirstAsync();
        var buyer = await sale.Buyer;
        Print("lazy", buyer.Name, buyer.Wishes[0], (await buyer.Sales).Count, sale.Items[1].Name, ReferenceEquals(buyer, await session.GetAsync<Buyer>(buyer.Id)));

        await using (await session.BeginTransactionAsync())
        {
            sale.Items.Clear();
            await session.SaveAsync();
        }

        sale.Total += 1m;
        await session.SaveAsync();
        await session.Query<Sale>().Where(s => s.Discount == null).UpdateAsync(u => u.Set(s => s.Total, s => s.Total + 0.05m));
        await session.UpsertAsync(new Buyer("Cy", Grade.Gold), b => b.Name);
        Print("saved", (await session.GetAsync<Sale>(sale.Id)).Total, sale.Items.Count, await session.Query<Buyer>().CountAsync(b => b.Grade == Grade.Gold));
    }

    private static void Print(params object[] values) =>
        Console.WriteLine(string.Join(' ', values.Select(v => v is decimal number ? number.ToString("F2", CultureInfo.InvariantCulture) : v.ToString())));
}
