namespace Portolan.Identity.Tests.Services;

public sealed class RaceTests
{
    private const string OldHash = "$2y$04$abcdefghijklmnopqrstuuyx2n0Zzopyr9QuYTMCfOJJOj526QVoC";
    private const string OldPassword = "p\u00E4ssw\u00F6rd";

    [Theory, EveryStore]
    public async Task Of_many_parallel_uses_of_a_token_exactly_one_wins(string store)
    {
        await using var rig = await Rig.StartAsync(store, s => s.FailuresBeforeWait = 100);
        Identities[] nodes = [rig.Identities, rig.OtherNode()];
        var issued = (await rig.Registration.RegisterAsync(Rig.Ada, Rig.Password)).Value;
        var id = (await rig.Registration.BindAsync(issued.Identity.Id, Rig.Account)).Value.Id;
        await OneWinsAsync((node, _) => node.Registration.VerifyAsync(issued.Token, Rig.Password));

        var single = (await rig.Registration.CreateSingleUseLoginAsync(id)).Value;
        await OneWinsAsync((node, _) => node.Identification.LoginWithSingleUseKeyAsync(single.Identifier, single.Key));
        Assert.Single(await rig.Search.ListLoginsAsync(Rig.Account));

        var change = (await rig.Identification.RequestChangeAsync(id, new(Data: "x"))).Value.Token;
        await OneWinsAsync((node, _) => node.Identification.ConfirmChangeAsync(change));

        var reset = await rig.ResetTokenAsync();
        var winner = await OneWinsAsync((node, i) => node.Recovery.ResetPasswordAsync(reset, $"{Rig.Other} {i}"));
        await rig.TryPasswordAsync($"{Rig.Other} {winner}").Is(Success);

        async Task<int> OneWinsAsync<T>(Func<Identities, int, Task<IdentityResult<T>>> use)
            where T : class
        {
            var outcomes = await Expect.AtOnceAsync(8, async i => (await use(nodes[i % 2], i)).Outcome);
            Assert.Single(outcomes, Success);
            return Array.IndexOf(outcomes, Success);
        }
    }

    [Theory, EveryStore]
    public async Task Of_rival_registrations_that_verify_at_once_exactly_one_gets_the_identifier(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        var issued = await Expect.AtOnceAsync(6, _ => rig.Registration.RegisterAsync(Rig.Ada, Rig.Password));

        var results = await Expect.AtOnceAsync(6, i => rig.Registration.VerifyAsync(issued[i].Value.Token, Rig.Password));

        Assert.Equal(5, results.Count(result => result.Outcome == Conflict));
        Assert.Equal(Assert.Single(results, result => result.Succeeded).Value.Id, (await rig.Search.FindByIdentifierAsync(Rig.Ada))!.Id);
    }

    [Theory, EveryStore]
    public async Task Logins_that_run_beside_a_block_leave_no_login_behind(string store)
    {
        await using var rig = await Rig.StartAsync(store, s => s.FailuresBeforeWait = 100);
        var id = await rig.EnrolAsync();
        var other = rig.OtherNode();

        var outcomes = await Expect.AtOnceAsync(9, async i => i == 4 ? (await other.Identification.BlockAsync(id)).Outcome : await rig.TryPasswordAsync(Rig.Password));

        Assert.All(outcomes, outcome => Assert.True(outcome is Success or Blocked));
        Assert.True((await rig.Search.FindByIdAsync(id))!.IsBlocked);
        Assert.Empty(await rig.Search.ListByParentAsync(id));
    }

    /// <summary>Runs each side whole between every two steps of the other. The password login upgrades its hash, so it has something to undo with.</summary>
    [Theory, EverySqlStore("password"), EverySqlStore("single-use"), EverySqlStore("cookie")]
    public async Task Wherever_a_login_and_a_block_or_a_new_password_cross_the_login_loses(string store, string route)
    {
        await using var rig = await Rig.StartAsync(store);
        var account = 0;
        foreach (var (blocks, loginIsInterrupted) in new[] { (true, true), (true, false), (false, true), (false, false) })
        {
            var step = 1;
            while (await CrossAsync(rig, ++account, route, blocks, loginIsInterrupted, step))
            {
                step++;
            }

            Assert.True(step > 3);
        }
    }

    private static async Task<bool> CrossAsync(Rig rig, int account, string route, bool blocks, bool loginIsInterrupted, int step)
    {
        var name = $"user{account}";
        var id = (await rig.Identities.Import.AddAsync(new() { Identifier = name, PasswordHash = OldHash, AccountId = account, IsVerified = true })).Value.Id;
        var sibling = (await rig.Registration.AddIdentityAsync("key", name, account)).Value.Id;
        var single = route == "single-use" ? (await rig.Registration.CreateSingleUseLoginAsync(sibling)).Value : null;
        var cookie = route == "cookie" ? (await rig.Identification.LoginAsAsync(id)).Value.Cookie : null;
        var token = blocks ? null : await rig.ResetTokenAsync(name);

        Task Login() => single is not null ? rig.Identification.LoginWithSingleUseKeyAsync(single.Identifier, single.Key)
            : cookie is not null ? rig.Identification.LoginWithCookieAsync(cookie)
            : rig.Identification.LoginWithPasswordAsync(name, OldPassword);
        Task Revoke() => (token is null ? rig.Identification.BlockAsync(id) : rig.Recovery.ResetPasswordAsync(token, Rig.Other)).Is(Success);

        if (!await (loginIsInterrupted ? rig.Store.InterruptAsync(step, Login, Revoke) : rig.Store.InterruptAsync(step, Revoke, Login)))
        {
            return false;
        }

        Assert.Empty(await rig.Search.ListLoginsAsync(account));
        var stored = (await rig.Store.FindAsync(id, default))!;
        Assert.True(blocks ? stored.IsBlocked : rig.Hashing.Verify(stored.SecretHash!, Rig.Other));
        return true;
    }
}
