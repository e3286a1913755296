using Microsoft.Extensions.DependencyInjection;
using MusicStore.Data;
using MusicStore.Domain.Catalogue;
using MusicStore.Domain.Sales;
using MusicStore.Services;
using Portolan;

namespace MusicStore.Tests.Services;

/// <summary>The services on the in-memory store, with one album of two tracks, three customers and a coupon that can be used once.</summary>
internal sealed class MemoryShop : IAsyncDisposable
{
    public static readonly Address Lisbon = new("1 Quay", "Lisbon", null, null, "Portugal");

    private readonly ServiceProvider _services = new ServiceCollection()
        .AddPortolan(store => store.UseShop("memory"))
        .AddSingleton(TimeProvider.System)
        .AddScoped<AlbumService>().AddScoped<AlbumViewService>().AddScoped<CartService>().AddScoped<CheckoutService>().AddScoped<MessageService>()
        .BuildServiceProvider();

    private readonly List<AsyncServiceScope> _scopes = [];

    public static async Task<MemoryShop> CreateAsync()
    {
        var shop = new MemoryShop();
        await shop.Get<DataStore>().Schema.CreateAsync();
        var session = shop.Get<DataSession>();
        var (album, format) = (new Album("Reeds", new Artist("Heron")), new MediaType("FLAC"));
        session.Add(new Track("One", format, 1000, 0.99m) { Album = album });
        session.Add(new Track("Two", format, 1000, 1.26m) { Album = album });
        session.Add(new Coupon("ONCE", percentOff: 10, usesLeft: 1));
        foreach (var (index, country) in new[] { "Portugal", "Norway", "Portugal" }.Index())
        {
            var customer = new Customer($"customer{index}@example.com");
            customer.UpdateDetails("Customer", $"{index}", Lisbon with { Country = country });
            session.Add(customer);
        }

        await session.SaveAsync();
        return shop;
    }

    /// <summary>Each call stands for a request of its own.</summary>
    public T Get<T>()
        where T : notnull
    {
        lock (_scopes)
        {
            _scopes.Add(_services.CreateAsyncScope());
            return _scopes[^1].ServiceProvider.GetRequiredService<T>();
        }
    }

    public Task<List<T>> AllAsync<T>()
        where T : class => Get<DataSession>().Query<T>().ToListAsync();

    public async ValueTask DisposeAsync()
    {
        foreach (var scope in _scopes)
        {
            await scope.DisposeAsync();
        }

        await _services.DisposeAsync();
    }
}
