using MusicStore.Domain;
using MusicStore.Domain.Catalogue;
using MusicStore.Domain.Messaging;
using MusicStore.Services;
using Portolan;

namespace MusicStore.Tests.Services;

public sealed class OfficeTests
{
    [Fact]
    public async Task The_second_of_two_edits_of_one_revision_conflicts_though_only_a_track_changed()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var revision = (await shop.AllAsync<Album>())[0].Revision;
        await shop.Get<AlbumService>().EditAsync(1, revision, "Reeds", 1, [new TrackEdit(1, "Theirs", 0.99m)]);

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => shop.Get<AlbumService>().EditAsync(1, revision, "Reeds", 1, [new TrackEdit(1, "Ours", 0.99m)]));

        Assert.Equal("Theirs", (await shop.AllAsync<Track>())[0].Name);
    }

    [Fact]
    public async Task A_bad_edit_names_each_field_and_changes_nothing()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var revision = (await shop.AllAsync<Album>())[0].Revision;

        var refused = await Assert.ThrowsAsync<RuleException>(() =>
            shop.Get<AlbumService>().EditAsync(1, revision, "", 1, [new TrackEdit(1, "Fine", 0.999m), new TrackEdit(2, " ", 1m)]));

        Assert.Equal(["Title", "Tracks[0].Price", "Tracks[1].Name"], refused.Violations.Select(v => v.Field));
        Assert.Equal(["One", "Two"], (await shop.AllAsync<Track>()).Select(t => t.Name));
    }

    [Fact]
    public async Task Parallel_visits_are_all_counted_and_leave_the_revision_alone()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var revision = (await shop.AllAsync<Album>())[0].Revision;

        await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => Task.Run(() => shop.Get<AlbumViewService>().CountVisitAsync(1))));

        Assert.Equal(40, Assert.Single(await shop.AllAsync<AlbumViews>()).Count);
        Assert.Equal(revision, (await shop.AllAsync<Album>())[0].Revision);
    }

    [Fact]
    public async Task A_message_reaches_a_countrys_customers_in_two_statements()
    {
        await using var shop = await MemoryShop.CreateAsync();
        var session = shop.Get<DataSession>();

        var count = await new MessageService(session, TimeProvider.System).SendAsync("Portugal", "News", "Hello");

        Assert.Equal((2, 2), (count, session.StatementCount));
        Assert.Equal([1, 3], (await shop.AllAsync<MessageRecipient>()).Select(r => r.CustomerId));
    }

    [Fact]
    public async Task A_message_to_nobody_is_rolled_back()
    {
        await using var shop = await MemoryShop.CreateAsync();

        await Assert.ThrowsAsync<RuleException>(() => shop.Get<MessageService>().SendAsync("Atlantis", "News", "Hello"));

        Assert.Empty(await shop.AllAsync<Message>());
    }
}
