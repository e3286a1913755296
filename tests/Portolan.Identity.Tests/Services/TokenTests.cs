using Microsoft.Extensions.Logging;

namespace Portolan.Identity.Tests.Services;

public sealed class TokenTests
{
    [Fact]
    public async Task No_part_of_a_password_token_or_key_is_stored_or_logged()
    {
        await using var rig = await Rig.StartAsync(Stores.Sqlite);
        var id = await rig.EnrolAsync();
        var first = await rig.LoginAsync();
        var single = (await rig.Registration.CreateSingleUseLoginAsync(id)).Value;
        await rig.TryPasswordAsync(Rig.Password, identifier: Rig.Other).Is(NotFound);
        string[] secrets =
        [
            Rig.Password, Rig.Other, first.Cookie, await rig.UseAsync(first.Cookie), single.Identifier, single.Key, await rig.ResetTokenAsync(),
            (await rig.Registration.RegisterAsync("bob", Rig.Password)).Value.Token, (await rig.Identification.RequestChangeAsync(id, new(Data: "x"))).Value.Token,
        ];

        var stored = string.Join(' ', (await rig.Test.Database.RowsAsync("SELECT * FROM Identities")).SelectMany(row => row));
        var logged = string.Join(' ', rig.Log.Entries.Select(entry => entry.Text));

        Assert.Contains(Rig.Ada, stored);
        Assert.Contains(id.ToString(), logged);
        Assert.DoesNotContain(Rig.Ada, logged);
        Assert.All(secrets.SelectMany(secret => new[] { secret[..16], secret[^16..] }), part => Assert.DoesNotContain(part, stored + logged + first + single));
    }

    [Fact]
    public async Task A_token_is_good_for_its_own_purpose_alone_and_only_whole()
    {
        await using var rig = await Rig.StartAsync();
        var id = await rig.EnrolAsync();
        var single = (await rig.Registration.CreateSingleUseLoginAsync(id)).Value;
        (string Text, Func<string, Task<bool>> Use)[] secrets =
        [
            ((await rig.Registration.RegisterAsync("bob", Rig.Password)).Value.Token, async t => (await rig.Registration.VerifyAsync(t, Rig.Password)).Succeeded),
            ((await rig.Identification.RequestChangeAsync(id, new(Data: "x"))).Value.Token, async t => (await rig.Identification.ConfirmChangeAsync(t)).Succeeded),
            (single.Identifier + single.Key, async t => (await rig.Identification.LoginWithSingleUseKeyAsync(t[..32], t[32..])).Succeeded),
            (await rig.ResetTokenAsync(), async t => (await rig.Recovery.ResetPasswordAsync(t, Rig.Other)).Succeeded),
        ];
        var cookie = (await rig.LoginAsync()).Cookie;

        foreach (var (own, use) in secrets)
        {
            Assert.Matches("^[0-9a-f]{80}$", own);
            await rig.TryCookieAsync(own).Is(NotFound);
            foreach (var other in secrets.Select(s => s.Text).Except([own]).Concat([cookie, own[..^1], own[..^1] + (own[^1] == '0' ? '1' : '0')]))
            {
                Assert.False(await use(other));
            }

            Assert.True(await use(own));
            Assert.False(await use(own));
        }
    }

    [Fact]
    public async Task Looking_at_a_token_does_not_spend_it()
    {
        await using var rig = await Rig.StartAsync();
        var id = await rig.EnrolAsync();
        var token = await rig.ResetTokenAsync();

        Assert.Equal(id, (await rig.Search.FindByTokenAsync(token, TokenPurpose.Reset)).Value.Identity.Id);
        await rig.Search.FindByTokenAsync(token, TokenPurpose.Verification).Is(NotFound);
        await rig.Recovery.ResetPasswordAsync(token, Rig.Other).Is(Success);
        await rig.Search.FindByTokenAsync(token, TokenPurpose.Reset).Is(NotFound);
    }

    [Fact]
    public async Task A_single_use_login_lasts_ten_minutes_and_a_reset_token_an_hour()
    {
        await using var rig = await Rig.StartAsync();
        var id = await rig.EnrolAsync();
        var (early, late) = ((await rig.Registration.CreateSingleUseLoginAsync(id)).Value, (await rig.Registration.CreateSingleUseLoginAsync(id)).Value);
        var token = await rig.ResetTokenAsync();

        rig.Time.Advance(TimeSpan.FromSeconds(599));
        await rig.Identification.LoginWithSingleUseKeyAsync(early.Identifier, late.Key).Is(KeyMismatch);
        Assert.Equal(Rig.Account, (await rig.Identification.LoginWithSingleUseKeyAsync(early.Identifier, early.Key)).Value.AccountId);
        rig.Time.Advance(TimeSpan.FromSeconds(1));
        await rig.Identification.LoginWithSingleUseKeyAsync(late.Identifier, late.Key).Is(Expired);

        rig.Time.Advance(TimeSpan.FromSeconds(2999));
        await rig.Search.FindByTokenAsync(token, TokenPurpose.Reset).Is(Success);
        rig.Time.Advance(TimeSpan.FromSeconds(1));
        await rig.Recovery.ResetPasswordAsync(token, Rig.Other).Is(Expired);
    }

    [Theory, EveryStore]
    public async Task A_new_address_takes_the_token_and_the_password_and_ends_what_the_old_one_was_sent(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        var id = await rig.EnrolAsync();
        var (login, reset) = (await rig.LoginAsync(), await rig.ResetTokenAsync());
        var issued = (await rig.Identification.RequestChangeAsync(id, new(" New@example.com", "why"))).Value;
        Assert.Equal("New@example.com", issued.SendTo);
        await rig.TryPasswordAsync(Rig.Password, "new@example.com").Is(NotFound);

        await rig.Identification.ConfirmChangeAsync(issued.Token).Is(Rejected);
        await rig.Identification.ConfirmChangeAsync(issued.Token, Rig.Other).Is(PasswordMismatch);
        var confirmed = (await rig.Identification.ConfirmChangeAsync(issued.Token, Rig.Password)).Value;

        Assert.Equal(new PendingChange("New@example.com", "why"), confirmed.Change);
        await rig.TryPasswordAsync(Rig.Password).Is(NotFound);
        await rig.TryPasswordAsync(Rig.Password, "new@example.com").Is(Success);
        await rig.Recovery.ResetPasswordAsync(reset, Rig.Other).Is(NotFound);
        Assert.Equal("New@example.com", (await rig.Identification.LoginWithCookieAsync(login.Cookie)).Value.Identity.Identifier);
    }

    [Fact]
    public async Task A_pending_change_can_be_replaced_or_discarded_and_takes_no_address_that_is_held()
    {
        await using var rig = await Rig.StartAsync();
        var id = await rig.EnrolAsync();
        await rig.EnrolAsync("bob@example.com", 2);
        var first = (await rig.Identification.RequestChangeAsync(id, new(Data: "first"))).Value;
        var second = (await rig.Identification.RequestChangeAsync(id, new("Bob@example.com"))).Value;

        Assert.Equal(Rig.Ada, first.SendTo);
        await rig.Identification.ConfirmChangeAsync(first.Token).Is(NotFound);
        await rig.Identification.ConfirmChangeAsync(second.Token, Rig.Password).Is(Conflict);
        await rig.Identification.DiscardChangeAsync(id).Is(Success);
        await rig.Identification.ConfirmChangeAsync(second.Token, Rig.Password).Is(NotFound);
        await rig.Identification.RequestChangeAsync(id, new("a\nb")).Is(Rejected);
    }

    [Fact]
    public async Task Events_have_stable_ids_and_levels()
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync();
        await rig.TryPasswordAsync(Rig.Other);
        var login = await rig.LoginAsync();
        await rig.TryCookieAsync(login.Series + new string('0', 48));

        Assert.Equal(
            [(LogLevel.Information, 1001), (LogLevel.Information, 1003), (LogLevel.Information, 1004), (LogLevel.Warning, 2006), (LogLevel.Information, 1101), (LogLevel.Error, 2008)],
            rig.Log.Entries.Select(entry => (entry.Level, entry.EventId)));
    }
}
