using System.Net;
using System.Text.RegularExpressions;
using MusicStore.Web;
using Portolan.Testing;

namespace MusicStore.Tests;

public sealed partial class ListingTests
{
    [Theory]
    [InlineData(1, 1, "1")]
    [InlineData(1, 4, "1 2 3 4")]
    [InlineData(1, 20, "1 2 … 20")]
    [InlineData(4, 20, "1 2 3 4 5 … 20")]
    [InlineData(10, 20, "1 … 9 10 11 … 20")]
    [InlineData(int.MaxValue, 20, "1 … 19 20")]
    public void The_pager_offers_the_ends_and_the_neighbours(int number, int last, string expected) =>
        Assert.Equal(expected, string.Join(' ', new Pager(number, last).Stops().Select(stop => stop is null ? "…" : $"{stop}")));

    [Fact]
    public async Task Names_sort_whatever_their_case_and_empty_playlists_come_last()
    {
        await using var shop = new RunningShop(folder => $"sqlite:{SharedData.CopyTo(folder, "chinook/chinook.sqlite")}");
        using var visitor = new Visitor(shop);

        var albums = await NamesAsync("/?sort=artist");
        var playlists = await NamesAsync("/playlists");

        Assert.Equal(["A Copland Celebration, Vol. I", "Worlds", "For Those About To Rock We Salute You"], albums[..3]);
        Assert.Equal(["TV Shows", "Audiobooks", "Audiobooks", "Movies", "Movies"], playlists[^5..]);

        async Task<string[]> NamesAsync(string url) => [.. Name().Matches(await visitor.PageAsync(url)).Select(m => WebUtility.HtmlDecode(m.Groups[1].Value))];
    }

    [GeneratedRegex("<strong>([^<]*)</strong>")]
    private static partial Regex Name();
}
