namespace Portolan.Identity.Tests.Services;

public sealed class RevocationTests
{
    [Theory, EveryStore("change"), EveryStore("reset"), EveryStore("block")]
    public async Task A_new_password_or_a_block_ends_the_accounts_logins_and_tokens(string store, string cause)
    {
        await using var rig = await Rig.StartAsync(store);
        var id = await rig.EnrolAsync();
        var second = await rig.EnrolAsync("second");
        await rig.EnrolAsync("stranger", 1);
        var (own, other, sibling, strangers) = (await rig.LoginAsync(), await rig.LoginAsync(), await rig.LoginAsync("second"), await rig.LoginAsync("stranger"));
        var single = (await rig.Registration.CreateSingleUseLoginAsync(second)).Value;
        var (reset, change) = (await rig.ResetTokenAsync(), (await rig.Identification.RequestChangeAsync(id, new("thief"))).Value.Token);
        var added = (await rig.Registration.RegisterAsync("backdoor", Rig.Password)).Value;
        await rig.Registration.BindAsync(added.Identity.Id, Rig.Account).Is(Success);

        await (cause switch
        {
            "change" => rig.Identification.ChangePasswordAsync(id, Rig.Password, Rig.Other, own.LoginId),
            "reset" => rig.Recovery.ResetPasswordAsync(await rig.ResetTokenAsync(), Rig.Other),
            _ => rig.Identification.BlockAsync(id),
        }).Is(Success);

        await rig.TryCookieAsync(own.Cookie).Is(cause == "change" ? Success : NotFound);
        await rig.TryCookieAsync(other.Cookie).Is(NotFound);
        await rig.TryCookieAsync(sibling.Cookie).Is(NotFound);
        await rig.Identification.LoginWithSingleUseKeyAsync(single.Identifier, single.Key).Is(NotFound);
        await rig.Recovery.ResetPasswordAsync(reset, Rig.Password).Is(NotFound);
        await rig.Search.FindByTokenAsync(change, TokenPurpose.Change).Is(NotFound);
        await rig.Registration.VerifyAsync(added.Token, Rig.Password).Is(NotFound);
        await rig.TryPasswordAsync(Rig.Password).Is(cause == "block" ? Blocked : PasswordMismatch);
        await rig.TryCookieAsync(strangers.Cookie).Is(Success);
    }

    [Fact]
    public async Task A_blocked_identity_gets_in_by_no_route_until_it_is_unblocked()
    {
        await using var rig = await Rig.StartAsync();
        var id = await rig.EnrolAsync();
        var before = await rig.LoginAsync();
        await rig.Identification.BlockAsync(id).Is(Success);

        await rig.TryPasswordAsync(Rig.Password).Is(Blocked);
        await rig.TryPasswordAsync(Rig.Other).Is(PasswordMismatch);
        await rig.Identification.LoginAsAsync(id).Is(Blocked);
        await rig.Identification.ChangePasswordAsync(id, Rig.Password, Rig.Other).Is(Blocked);
        await rig.Identification.RequestChangeAsync(id, new("elsewhere")).Is(Blocked);
        await rig.Registration.CreateSingleUseLoginAsync(id).Is(Blocked);
        await rig.Registration.ReissueVerificationAsync(id).Is(Blocked);
        await rig.Registration.RegisterAsync(Rig.Ada, Rig.Other).Is(Conflict);
        await rig.Recovery.RequestResetAsync(Rig.Ada).Is(Blocked);

        await rig.Identification.UnblockAsync(id).Is(Success);
        await rig.TryPasswordAsync(Rig.Password).Is(Success);
        await rig.TryCookieAsync(before.Cookie).Is(NotFound);
    }

    [Fact]
    public async Task Unblocking_does_not_verify()
    {
        await using var rig = await Rig.StartAsync();
        var issued = (await rig.Registration.RegisterAsync(Rig.Ada, Rig.Password)).Value;

        await rig.Identification.BlockAsync(issued.Identity.Id).Is(Success);
        await rig.Identification.UnblockAsync(issued.Identity.Id).Is(Success);

        await rig.Registration.VerifyAsync(issued.Token, Rig.Password).Is(NotFound);
        await rig.TryPasswordAsync(Rig.Password).Is(NotVerified);
    }

    [Theory, EveryStore]
    public async Task Deleting_an_identity_leaves_nothing_of_it_and_frees_its_identifier(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        var id = await rig.EnrolAsync();
        var login = await rig.LoginAsync();
        await rig.ResetTokenAsync();
        await rig.Identification.DeleteAsync(login.LoginId).Is(NotFound);
        await rig.Identification.LoginAsAsync(login.LoginId).Is(NotFound);

        await rig.Identification.DeleteAsync(id).Is(Success);

        Assert.Null(await rig.Search.FindByIdAsync(id));
        Assert.Empty(await rig.Search.ListByParentAsync(id));
        await rig.TryCookieAsync(login.Cookie).Is(NotFound);
        await rig.Registration.RegisterAsync(Rig.Ada, Rig.Other).Is(Success);
    }
}
