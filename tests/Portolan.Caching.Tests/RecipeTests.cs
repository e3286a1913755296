namespace Portolan.Caching.Tests;

public sealed class RecipeTests
{
    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task Each_page_is_cached_until_a_table_that_it_read_is_written(string store)
    {
        await using var shop = await CachedShop.OpenAsync(store);

        await shop.MissThenHitAsync((1, "Kind of Blue by Miles"), session => ShowAsync(session, 1));
        await shop.MissThenHitAsync((1, ""), session => ShowAsync(session, 2));
        await CachedShop.RenameAsync(shop.Store, "Davis");
        await shop.MissThenHitAsync((1, "Kind of Blue by Davis"), session => ShowAsync(session, 1));
    }

    private static async Task<(long Total, string Text)> ShowAsync(DataSession session, int number)
    {
        // doc: recipe-cached-page
        var page = await session.Query<Album>()
            .OrderBy(a => a.Title)
            .Select(a => new { a.Title, Artist = a.Artist.Value.Name })
            .Cached(TimeSpan.FromMinutes(5))
            .ToPageAsync(number, size: 20);
        // end
        return (page.Total, string.Join(", ", page.Items.Select(row => $"{row.Title} by {row.Artist}")));
    }
}
