using MusicStore.Domain.Catalogue;
using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Data.Seed;

/// <summary>Two years of orders, so that the back office has something to show.</summary>
internal static class MadeUpSales
{
    private static readonly (string City, string Country)[] Places =
    [
        ("Lisbon", "Portugal"), ("Porto", "Portugal"), ("Genoa", "Italy"), ("Venice", "Italy"), ("Hamburg", "Germany"),
        ("Palma", "Spain"), ("Halifax", "Canada"), ("Recife", "Brazil"), ("Bergen", "Norway"), ("Kochi", "India"),
    ];

    public static void AddTo(DataSession session, List<Track[]> albums, DateTime now, Random random)
    {
        var customers = new List<Customer>();
        for (var number = 1; number <= 30; number++)
        {
            var (city, country) = Places[random.Next(Places.Length)];
            var customer = new Customer($"customer{number}@example.com");
            customer.UpdateDetails("Customer", $"{number}", new Address($"{number} Harbour Road", city, null, null, country));
            customers.Add(customer);
            session.Add(customer);
        }

        // The square root crowds the orders towards today: business is growing.
        foreach (var daysAgo in Enumerable.Range(0, 240).Select(_ => 1 + (730 * (1 - Math.Sqrt(random.NextDouble())))).OrderDescending())
        {
            var album = albums[random.Next(albums.Count)];
            var tracks = random.Next(3) == 0 ? album : album[..random.Next(1, 4)];
            session.Add(new Invoice(customers[random.Next(customers.Count)], now.AddDays(-daysAgo), tracks));
        }
    }
}
