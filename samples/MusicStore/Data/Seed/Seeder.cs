using MusicStore.Domain.Catalogue;
using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Data.Seed;

/// <summary>Makes a store ready for the shop. What is in it already stays as it is.</summary>
public static class Seeder
{
    public const string WelcomeCoupon = "WELCOME10";

    public static async Task PrepareAsync(DataStore store, TimeProvider time)
    {
        await store.Schema.CreateAsync();
        await store.RunAsync(async session =>
        {
            if (!await session.Query<Artist>().AnyAsync() && !await session.Query<Customer>().AnyAsync())
            {
                // A fixed seed gives everyone the same shop.
                var random = new Random(1375);
                var albums = MadeUpCatalogue.AddTo(session, random);
                MadeUpSales.AddTo(session, albums, time.GetUtcNow().UtcDateTime, random);
            }

            if (!await session.Query<Coupon>().AnyAsync())
            {
                session.Add(new Coupon(WelcomeCoupon, percentOff: 10, usesLeft: 1000));
            }
        });
    }
}
