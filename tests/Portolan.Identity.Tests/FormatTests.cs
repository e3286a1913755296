using Microsoft.Extensions.Time.Testing;

namespace Portolan.Identity.Tests;

public sealed class FormatTests
{
    [Fact]
    public async Task A_table_as_the_first_version_wrote_it_still_opens()
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, b => b.MapIdentities(), createSchema: false);
        await test.Database.ExecuteAsync(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Formats", "identities-1.sql")));
        var identities = new Identities(new PortolanIdentityStore(test.Store), time: new FakeTimeProvider(new(2030, 1, 1, 0, 0, 1, TimeSpan.Zero)));
        var (logins, search) = (identities.Identification, identities.Search);

        Assert.Equal("phone", Assert.Single(await search.ListLoginsAsync(Rig.Account)).Device);
        Assert.Equal(
            "2e194e7184a52a80b0408a3c212b6537b6ee0c8fc96060a167c8c0ca622084fcbce9f9052fc7e4b2",
            (await logins.LoginWithCookieAsync("2e194e7184a52a80b0408a3c212b6537f5b96fad3452d4537acb0823c065408f0047d4fb91bf9de1")).Value.Cookie);
        Assert.Equal(
            new PendingChange("new@example.com", "why"),
            (await search.FindByTokenAsync("4a06c2ed09ade0464625b3cb54ba263a7f392c79d843cc0e8ca4c39d1fc975128a58a7485cb5bc46", TokenPurpose.Change)).Value.Change);
        await logins.LoginWithPasswordAsync(Rig.Ada, Rig.Password).Is(Success);
        await logins.LoginWithPasswordAsync("nobody", Rig.Password).Is(Throttled);
        await logins.LoginWithSingleUseKeyAsync("62c66beccff3b9ebacef4540a40ba039", "5fd4d4fb9ca9bba8a281276128ddf4ccd1fcc53accde7182").Is(Success);
        await identities.Registration.VerifyAsync("8998553fd4c3c1dab036b93c453ff95f93885ae6a8bcd1cf52dd3874033aea8e2dbffdec6ba967e0", Rig.Password).Is(Success);
        await identities.Recovery.ResetPasswordAsync("6bd3d594fa4826d153f3ba816d7e19fc4a00de976f99d8b39c1e94ee7787436d8772e3aa2f5c1947", Rig.Other).Is(Success);
    }
}
