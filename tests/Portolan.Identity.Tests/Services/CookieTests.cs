namespace Portolan.Identity.Tests.Services;

public sealed class CookieTests
{
    private static readonly TimeSpan Grace = new IdentitySettings().CookieGrace;

    [Theory, EveryStore]
    public async Task The_key_rotates_and_a_replayed_old_one_blocks_the_series(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        await rig.EnrolAsync();
        var (login, elsewhere) = (await rig.LoginAsync(), await rig.LoginAsync());
        var rotated = await rig.UseAsync(login.Cookie);
        Assert.NotEqual(login.Cookie, rotated);
        Assert.StartsWith(login.Series, rotated);
        await rig.UseAsync(rotated);
        rig.Time.Advance(Grace);

        await rig.TryCookieAsync(login.Cookie).Is(CompromisedCookie);

        await rig.TryCookieAsync(rotated).Is(Blocked);
        Assert.True((await rig.Search.FindByCookieSeriesAsync(login.Series))!.IsBlocked);
        Assert.Equal(elsewhere.LoginId, Assert.Single(await rig.Search.ListLoginsAsync(Rig.Account)).Id);
    }

    [Fact]
    public async Task A_lost_response_is_made_up_for_however_late()
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync();
        var kept = (await rig.LoginAsync()).Cookie;
        var lost = await rig.UseAsync(kept);

        for (var i = 0; i < 3; i++)
        {
            rig.Time.Advance(TimeSpan.FromHours(3));
            Assert.Equal(lost, await rig.UseAsync(kept));
        }

        await rig.TryCookieAsync(lost).Is(Success);
    }

    [Theory, EveryStore]
    public async Task Parallel_requests_on_two_nodes_all_get_in_and_agree_on_the_next_key(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        await rig.EnrolAsync();
        Identities[] nodes = [rig.Identities, rig.OtherNode()];
        var cookie = (await rig.LoginAsync()).Cookie;

        for (var round = 0; round < 3; round++)
        {
            // Each also uses its answer at once, while others are still on their way with the old key.
            var answers = await Expect.AtOnceAsync(8, async i => await rig.UseAsync((await nodes[i % 2].Identification.LoginWithCookieAsync(cookie)).Value.Cookie));
            Assert.NotEqual(cookie, Assert.Single(answers.Distinct()));
            cookie = answers[0];
            rig.Time.Advance(Grace);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task An_honest_client_with_late_and_lost_responses_raises_no_alarm(int seed)
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync();
        var random = new Random(seed);
        var jar = (await rig.LoginAsync()).Cookie;
        HashSet<string> keys = [];

        for (var burst = 0; burst < 100; burst++)
        {
            // Requests leave together, arrive over 20 seconds, and a third of the answers are lost.
            var sent = jar;
            for (var request = random.Next(1, 5); request > 0; request--)
            {
                var shown = random.Next(2) == 0 ? sent : jar;
                var answer = await rig.UseAsync(shown);
                jar = answer == shown || random.Next(3) == 0 ? jar : answer;
                rig.Time.Advance(TimeSpan.FromSeconds(random.Next(6)));
            }

            keys.Add(jar);
            rig.Time.Advance(TimeSpan.FromSeconds(random.Next(2) == 0 ? 1 : random.Next(5000)));
        }

        Assert.True(keys.Count > 20);
    }

    [Fact]
    public async Task A_login_ends_after_four_idle_hours_or_thirty_days()
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync();
        var (idle, busy) = ((await rig.LoginAsync()).Cookie, (await rig.LoginAsync()).Cookie);

        for (var hours = 2; hours < 30 * 24; hours += 2)
        {
            rig.Time.Advance(TimeSpan.FromHours(2));
            busy = await rig.UseAsync(busy);
            Assert.Equal(hours < 4 ? 2 : 1, (await rig.Search.ListLoginsAsync(Rig.Account)).Count);
        }

        rig.Time.Advance(TimeSpan.FromHours(2));
        await rig.TryCookieAsync(idle).Is(Expired);
        await rig.TryCookieAsync(busy).Is(Expired);
    }

    [Theory, EveryStore]
    public async Task Logins_are_listed_with_device_and_last_use_and_end_one_by_one(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        await rig.EnrolAsync();
        var (phone, desk) = (await rig.LoginAsync(device: "phone\0\uD83D"), await rig.LoginAsync(device: new string('d', 5000)));
        var start = rig.Time.GetUtcNow();
        rig.Time.Advance(TimeSpan.FromMinutes(5));
        await rig.UseAsync(phone.Cookie);

        Assert.Equal(
            [("phone \uFFFD", start.AddMinutes(5)), (new string('d', 256), start)],
            (await rig.Search.ListLoginsAsync(Rig.Account)).Select(login => (login.Device!, login.LastUsedAt!.Value)));

        await rig.Identification.EndLoginAsync(Rig.Account + 1, desk.LoginId).Is(NotFound);
        await rig.Identification.EndLoginAsync(Rig.Account, desk.Identity.Id).Is(NotFound);
        await rig.Identification.EndLoginAsync(Rig.Account, desk.LoginId).Is(Success);
        await rig.Identification.LogoutAsync(phone.Cookie).Is(Success);
        await rig.TryCookieAsync(desk.Cookie).Is(NotFound);
        await rig.TryCookieAsync(phone.Cookie).Is(NotFound);
    }

    [Fact]
    public async Task Logins_end_in_bulk_by_identity_or_by_account()
    {
        await using var rig = await Rig.StartAsync();
        var ada = await rig.EnrolAsync();
        await rig.EnrolAsync("second");
        await rig.EnrolAsync("stranger", 1);
        LoginTicket[] logins = [await rig.LoginAsync(), await rig.LoginAsync(), await rig.LoginAsync("second"), await rig.LoginAsync("second"), await rig.LoginAsync("stranger")];
        await rig.Registration.CreateSingleUseLoginAsync(ada).Is(Success);

        Assert.Equal(2, await rig.Identification.EndLoginsOfIdentityAsync(ada, logins[0].LoginId));
        Assert.Equal([Success, NotFound, Success, Success, Success], await Task.WhenAll(logins.Select(login => rig.TryCookieAsync(login.Cookie))));
        Assert.Equal(2, await rig.Identification.EndLoginsOfAccountAsync(Rig.Account, logins[3].LoginId));
        Assert.Equal([NotFound, NotFound, NotFound, Success, Success], await Task.WhenAll(logins.Select(login => rig.TryCookieAsync(login.Cookie))));
    }
}
