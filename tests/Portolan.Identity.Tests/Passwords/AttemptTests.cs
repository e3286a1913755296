namespace Portolan.Identity.Tests.Passwords;

public sealed class AttemptTests
{
    [Theory]
    [InlineData(Rig.Other)]
    [InlineData("an a\u0301ccent that NFC changes")]
    public async Task An_unknown_identifier_or_a_cheap_old_hash_costs_the_same_work_as_a_wrong_password(string guess)
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync();
        await rig.Identities.Import.AddAsync(new()
        {
            Identifier = "old",
            PasswordHash = "$2y$04$abcdefghijklmnopqrstuuyx2n0Zzopyr9QuYTMCfOJJOj526QVoC",
            AccountId = 1,
            IsVerified = true,
        }).Is(Success);

        var wrong = await CostAsync(Rig.Ada, PasswordMismatch);

        Assert.True(wrong.Hashes > 0);
        Assert.Equal(wrong, await CostAsync("nobody@example.com", NotFound));
        Assert.Equal(wrong, await CostAsync("old", PasswordMismatch));

        async Task<(int Hashes, int StoreCalls)> CostAsync(string identifier, IdentityOutcome outcome)
        {
            var (hashes, calls) = (rig.Hashing.Work, rig.Store.Calls);
            await rig.TryPasswordAsync(guess, identifier).Is(outcome);
            return (rig.Hashing.Work - hashes, rig.Store.Calls - calls);
        }
    }

    [Theory]
    [InlineData(Rig.Ada)]
    [InlineData("nobody@example.com")]
    public async Task Waits_start_after_five_failures_and_double_up_to_an_hour(string identifier)
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync();
        await FailAsync(rig, 5, identifier);

        foreach (var seconds in new[] { 15, 30, 60, 120, 240, 480, 960, 1920, 3600, 3600 })
        {
            var work = rig.Hashing.Work;
            var refused = await rig.Identification.LoginWithPasswordAsync(identifier.ToUpperInvariant(), Rig.Password).Is(Throttled);
            Assert.Equal((TimeSpan.FromSeconds(seconds), work), (refused.RetryAfter, rig.Hashing.Work));

            rig.Time.Advance(refused.RetryAfter!.Value);
            await FailAsync(rig, 1, identifier);
        }
    }

    [Fact]
    public async Task A_login_or_a_quiet_day_clears_the_count()
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync();

        await FailAsync(rig, 4);
        await rig.TryPasswordAsync(Rig.Password).Is(Success);
        await FailAsync(rig, 5);
        rig.Time.Advance(TimeSpan.FromHours(25));
        await FailAsync(rig, 5);
        await rig.TryPasswordAsync(Rig.Password).Is(Throttled);
    }

    [Theory, EveryStore]
    public async Task Parallel_guesses_on_two_nodes_get_five_hashes_in_all(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        await rig.EnrolAsync();
        Identities[] nodes = [rig.Identities, rig.OtherNode()];

        var outcomes = await Expect.AtOnceAsync(16, async i => (await nodes[i % 2].Identification.LoginWithPasswordAsync(Rig.Ada, $"guess {i}")).Outcome);

        Assert.Equal((5, 11), (outcomes.Count(o => o == PasswordMismatch), outcomes.Count(o => o == Throttled)));
    }

    [Fact]
    public async Task A_stranger_cannot_keep_the_owner_from_a_reset()
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync();
        await FailAsync(rig, 5);
        var owners = await rig.ResetTokenAsync();

        var strangers = await Expect.AtOnceAsync(12, _ => rig.Recovery.RequestResetAsync(Rig.Ada));

        Assert.Equal((9, 3), (strangers.Count(r => r.Succeeded), strangers.Count(r => r.Outcome == Throttled)));
        await rig.Recovery.ResetPasswordAsync(owners, Rig.Other).Is(Success);
        await rig.TryPasswordAsync(Rig.Other).Is(Success);
    }

    [Fact]
    public async Task Guesses_at_login_do_not_hold_up_a_verification()
    {
        await using var rig = await Rig.StartAsync();
        var issued = (await rig.Registration.RegisterAsync(Rig.Ada, Rig.Password)).Value;
        await FailAsync(rig, 5);

        await rig.Registration.VerifyAsync(issued.Token, Rig.Password).Is(Success);
        await rig.TryPasswordAsync(Rig.Password).Is(NoAccount);
    }

    [Fact]
    public async Task The_password_of_an_unverified_registration_does_not_clear_the_count()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Registration.RegisterAsync(Rig.Ada, Rig.Password).Is(Success);
        await FailAsync(rig, 4);

        await rig.TryPasswordAsync(Rig.Password).Is(NotVerified);
        await rig.TryPasswordAsync(Rig.Password).Is(Throttled);
    }

    [Fact]
    public async Task Every_call_that_takes_a_password_counts_its_guesses()
    {
        await using var rig = await Rig.StartAsync();
        var id = await rig.EnrolAsync();
        var registration = (await rig.Registration.RegisterAsync("bob", Rig.Password)).Value.Token;
        var change = (await rig.Identification.RequestChangeAsync(id, new("new@example.com"))).Value.Token;

        for (var i = 0; i <= 5; i++)
        {
            var expected = i < 5 ? PasswordMismatch : Throttled;
            await rig.Registration.VerifyAsync(registration, "guess").Is(expected);
            await rig.Identification.ConfirmChangeAsync(change, "guess").Is(expected);
            await rig.Identification.ChangePasswordAsync(id, "guess", Rig.Other).Is(expected);
        }
    }

    [Fact]
    public async Task Oversized_or_broken_input_is_refused_before_any_hashing()
    {
        await using var rig = await Rig.StartAsync();
        var id = await rig.EnrolAsync();
        var (token, work) = (await rig.ResetTokenAsync(), rig.Hashing.Work);

        foreach (var bad in new[] { string.Join(' ', Enumerable.Range(0, 400)), "half a pair \uD83D is no text", "\uFFFE is not a character", "", null! })
        {
            await rig.TryPasswordAsync(bad).Is(Rejected);
            await rig.TryPasswordAsync(Rig.Password, identifier: bad).Is(Rejected);
            await rig.Registration.RegisterAsync("bob", bad).Is(Rejected);
            await rig.Registration.RegisterAsync(bad, Rig.Password).Is(Rejected);
            await rig.Identification.ChangePasswordAsync(id, Rig.Password, bad).Is(Rejected);
            await rig.Recovery.ResetPasswordAsync(token, bad).Is(Rejected);
            await rig.Recovery.ResetPasswordAsync(bad, Rig.Other).Is(NotFound);
            await rig.Identification.LoginWithSingleUseKeyAsync(bad, bad).Is(NotFound);
            await rig.TryCookieAsync(bad).Is(NotFound);
        }

        Assert.Equal(work, rig.Hashing.Work);
    }

    [Theory, EveryStore]
    public async Task A_purge_takes_what_has_expired_and_nothing_else(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        var id = await rig.EnrolAsync();
        await rig.LoginAsync();
        await rig.ResetTokenAsync();
        await rig.Registration.RegisterAsync("never verified", Rig.Password).Is(Success);
        await FailAsync(rig, 1, "nobody");
        Assert.Equal(0, await rig.Identities.PurgeExpiredAsync());

        rig.Time.Advance(TimeSpan.FromDays(2));
        var live = await rig.LoginAsync();

        Assert.Equal(5, await rig.Identities.PurgeExpiredAsync());
        Assert.Equal(live.LoginId, Assert.Single(await rig.Search.ListByParentAsync(id)).Id);
        Assert.Null(await rig.Search.FindByIdentifierAsync("never verified"));
    }

    private static async Task FailAsync(Rig rig, int times, string identifier = Rig.Ada)
    {
        for (var i = 0; i < times; i++)
        {
            Assert.Contains(await rig.TryPasswordAsync(Rig.Other, identifier), new[] { PasswordMismatch, NotFound });
        }
    }
}
