namespace Portolan.Identity.Tests.Services;

public sealed class RegistrationTests
{
    [Theory, EveryStore]
    public async Task A_registration_logs_in_once_it_is_verified_and_bound(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        var issued = (await rig.Registration.RegisterAsync("  Ada@Example.com ", Rig.Password)).Value;
        Assert.Equal("Ada@Example.com", issued.SendTo);
        await rig.TryPasswordAsync(Rig.Password).Is(NotVerified);
        await rig.Recovery.RequestResetAsync(Rig.Ada).Is(NotVerified);
        await rig.Registration.CreateSingleUseLoginAsync(issued.Identity.Id).Is(NotVerified);

        await rig.Registration.VerifyAsync(issued.Token, Rig.Password).Is(Success);
        await rig.TryPasswordAsync(Rig.Password).Is(NoAccount);

        await rig.Registration.BindAsync(issued.Identity.Id, 7).Is(Success);
        await rig.Registration.BindAsync(issued.Identity.Id, 7).Is(Success);
        await rig.Registration.BindAsync(issued.Identity.Id, 8).Is(Conflict);
        Assert.Equal(7, (await rig.LoginAsync()).AccountId.ToInt32());
        await rig.Registration.RegisterAsync("ADA@example.COM", Rig.Other).Is(Conflict);
    }

    [Theory, EveryStore]
    public async Task An_account_id_is_an_integer_a_Guid_or_exact_text(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        var guid = Guid.NewGuid();
        AccountId[] accounts = [long.MaxValue, guid, "Ada", "ada", "ada "];
        foreach (var account in accounts)
        {
            await rig.Registration.AddIdentityAsync("key", $"[{account}]", account).Is(Success);
        }

        foreach (var account in accounts)
        {
            Assert.Equal(account, Assert.Single(await rig.Search.ListByAccountAsync(account)).AccountId);
        }

        Assert.Equal((long.MaxValue, guid), (accounts[0].ToInt64(), accounts[1].ToGuid()));
        await Assert.ThrowsAsync<ArgumentException>(() => rig.Registration.BindAsync(guid, default));
    }

    [Theory]
    [InlineData("ada@example.com", "\t ADA@EXAMPLE.COM\u00A0")]
    [InlineData("ren\u00E9e@example.com", "RENE\u0301E@example.com")]
    [InlineData("οδυσσευς", "ΟΔΥΣΣΕΥΣ")]
    [InlineData("\U00010428", "\U00010400")]
    public async Task Spellings_of_one_identifier_are_one_identity_whose_mail_goes_to_the_stored_one(string stored, string typed)
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync(stored);

        await rig.TryPasswordAsync(Rig.Password, typed).Is(Success);
        await rig.Registration.RegisterAsync(typed, Rig.Other).Is(Conflict);
        Assert.Equal(stored, (await rig.Recovery.RequestResetAsync(typed)).Value.SendTo);
    }

    [Theory, EveryStore]
    public async Task A_lookalike_neither_reaches_nor_takes_an_ASCII_identifier(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        string[] lookalikes = ["m\u0131kes@example.com", "m\u0130kes@example.com", "mi\u212Aes@example.com", "mike\u017F@example.com", "mik\u00E9s@example.com"];
        foreach (var lookalike in lookalikes)
        {
            await rig.EnrolAsync(lookalike, account: 666, Rig.Other);
        }

        await rig.Recovery.RequestResetAsync("mikes@example.com").Is(NotFound);
        await rig.EnrolAsync("mikes@example.com");

        foreach (var typed in lookalikes.Append("mikes@example.com"))
        {
            Assert.Equal(typed, (await rig.Recovery.RequestResetAsync(typed)).Value.SendTo);
        }
    }

    [Fact]
    public async Task No_other_character_folds_into_an_ASCII_one()
    {
        await using var rig = await Rig.StartAsync();
        await Task.WhenAll(Enumerable.Range(' ', 95).Select(c => (char)c).Where(c => !char.IsAsciiLetterUpper(c)).Select(c => rig.EnrolAsync($"[{c}]")));
        var candidates = Enumerable.Range(0xA0, 0xFFFE - 0xA0).Select(c => (char)c).Where(c => !char.IsSurrogate(c))
            .Where(c => $"{c}".Normalize(System.Text.NormalizationForm.FormKD) is [< '\u0080']).ToList();

        Assert.Contains('\u212A', candidates);
        foreach (var c in candidates)
        {
            Assert.Null(await rig.Search.FindByIdentifierAsync($"[{c}]"));
        }
    }

    [Theory]
    [InlineData("ada@example.com\r\nBcc: eve@example.com")]
    [InlineData("ada\0@example.com")]
    [InlineData("ada\u2028@example.com")]
    [InlineData("   ")]
    public async Task An_identifier_with_a_control_character_is_refused(string identifier)
    {
        await using var rig = await Rig.StartAsync();
        await rig.Registration.RegisterAsync(identifier, Rig.Password).Is(Rejected);
    }

    [Theory, EveryStore]
    public async Task A_stranger_who_registers_first_or_later_neither_holds_the_address_nor_gains_by_the_owners_click(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        var before = (await rig.Registration.RegisterAsync(Rig.Ada, Rig.Other)).Value;
        var owners = (await rig.Registration.RegisterAsync(Rig.Ada, Rig.Password)).Value;
        rig.Time.Advance(TimeSpan.FromSeconds(1));
        var after = (await rig.Registration.RegisterAsync(Rig.Ada, Rig.Other)).Value;

        await rig.Registration.VerifyAsync(before.Token, Rig.Password).Is(PasswordMismatch);
        await rig.Registration.VerifyAsync(owners.Token, Rig.Password).Is(Success);
        await rig.Registration.BindAsync(owners.Identity.Id, Rig.Account).Is(Success);

        await rig.Registration.VerifyAsync(after.Token, Rig.Other).Is(Conflict);
        await rig.Registration.ReissueVerificationAsync(after.Identity.Id).Is(Conflict);
        await rig.TryPasswordAsync(Rig.Other).Is(PasswordMismatch);
        await rig.TryPasswordAsync(Rig.Password).Is(Success);
    }

    [Fact]
    public async Task A_reissued_token_replaces_the_old_one_and_revives_an_expired_registration()
    {
        await using var rig = await Rig.StartAsync();
        var first = (await rig.Registration.RegisterAsync(Rig.Ada, Rig.Password)).Value;
        rig.Time.Advance(TimeSpan.FromHours(8));
        await rig.Registration.VerifyAsync(first.Token, Rig.Password).Is(Expired);

        var second = (await rig.Registration.ReissueVerificationAsync(first.Identity.Id)).Value;
        rig.Time.Advance(TimeSpan.FromHours(7.9));

        await rig.Registration.VerifyAsync(first.Token, Rig.Password).Is(NotFound);
        Assert.Null((await rig.Registration.VerifyAsync(second.Token, Rig.Password)).Value.ExpiresAt);
        await rig.Registration.ReissueVerificationAsync(first.Identity.Id).Is(Conflict);
    }

    [Fact]
    public async Task An_identity_of_the_applications_own_kind_is_exact_unique_and_logs_in()
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync("Ab3");
        var added = (await rig.Registration.AddIdentityAsync("github", "Ab3", Rig.Account, "some data")).Value;

        await rig.Registration.AddIdentityAsync("github", "Ab3", 1).Is(Conflict);
        await rig.Registration.AddIdentityAsync("github", "x", 1, new string('x', 2001)).Is(Rejected);
        Assert.Null(await rig.Search.FindByIdentifierAsync("ab3", "github"));
        Assert.Equal("some data", (await rig.Search.FindByIdentifierAsync("Ab3", "github"))!.Data);
        await rig.TryCookieAsync((await rig.Identification.LoginAsAsync(added.Id)).Value.Cookie).Is(Success);
        await rig.Identification.ChangePasswordAsync(added.Id, Rig.Password, Rig.Other).Is(NotFound);
        await Assert.ThrowsAsync<ArgumentException>(() => rig.Registration.AddIdentityAsync(IdentityKinds.Cookie, "x", 1));
    }

    [Theory, EverySqlStore]
    public async Task The_table_has_the_name_and_the_naming_that_were_asked_for(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.UseNaming(Naming.SnakeCase).MapIdentities("logins"));

        await new Identities(new PortolanIdentityStore(test.Store)).Registration.AddIdentityAsync("key", "k", 5).Is(Success);

        Assert.Equal("5", await test.Database.ScalarAsync<string>("SELECT account_id FROM logins"));
    }

    [Fact]
    public async Task A_setting_that_makes_no_sense_is_named()
    {
        await using var rig = await Rig.StartAsync();
        var error = Assert.Throws<ArgumentOutOfRangeException>(() => new Identities(rig.Store, new() { ResetLifetime = TimeSpan.Zero }));
        Assert.Equal("ResetLifetime", error.ParamName);
    }
}
