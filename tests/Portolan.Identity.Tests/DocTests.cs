using AspNet = Microsoft.AspNetCore.Identity;

namespace Portolan.Identity.Tests;

public sealed class DocTests
{
    [Fact]
    public async Task The_first_example_leads_from_a_registration_to_an_account()
    {
        // doc: identity-start
        await using var store = new DataStoreBuilder().UseMemory().MapIdentities().Build();
        await store.Schema.CreateAsync();
        var identities = new Identities(new PortolanIdentityStore(store));

        IssuedToken issued = (await identities.Registration.RegisterAsync("ada@example.com", "seven herons wade at dusk")).Value;
        await identities.Registration.BindAsync(issued.Identity.Id, account: 42);
        // Mail issued.Token to issued.SendTo. Its owner comes back with it, and types the password again.
        await identities.Registration.VerifyAsync(issued.Token, "seven herons wade at dusk");

        var login = await identities.Identification.LoginWithPasswordAsync("Ada@Example.com", "seven herons wade at dusk");
        string answer = login.Outcome switch
        {
            IdentityOutcome.Success => $"Welcome, account {login.Value.AccountId}.",
            IdentityOutcome.Throttled => $"Try again in {login.RetryAfter}.",
            _ => "The address or password is wrong.",
        };
        // end

        Assert.Equal("Welcome, account 42.", answer);
    }

    [Fact]
    public async Task The_examples_of_own_kinds_and_of_an_import_log_in()
    {
        await using var rig = await Rig.StartAsync();
        var identities = rig.Identities;
        var user = new AspNet.IdentityUser { Email = Rig.Ada, EmailConfirmed = true, PasswordHash = new AspNet.PasswordHasher<object>().HashPassword(new(), "Old1!x") };

        // doc: identity-own-kind
        await identities.Registration.AddIdentityAsync("github", identifier: "583231", account: 42);

        // Later, once the application has checked the provider's answer:
        IdentityInfo? identity = await identities.Search.FindByIdentifierAsync("583231", kind: "github");
        var login = await identities.Identification.LoginAsAsync(identity!.Id);
        // end

        // doc: identity-import-one
        var imported = await identities.Import.AddAsync(new ImportedIdentity
        {
            Identifier = user.Email,
            PasswordHash = user.PasswordHash,
            AccountId = user.Id,
            IsVerified = user.EmailConfirmed,
        });
        // end

        Assert.Equal(42, login.Value.AccountId);
        Assert.Equal(imported.Value.AccountId, (await rig.LoginAsync(password: "Old1!x")).AccountId);
    }
}
