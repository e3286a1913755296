namespace Portolan.Identity.Tests.Import;

public sealed class PalladiumTests
{
    // Of "pässwörd", made by libxcrypt.
    private const string Hash = "$2y$04$abcdefghijklmnopqrstuuyx2n0Zzopyr9QuYTMCfOJJOj526QVoC";

    [Theory, EveryStore]
    public async Task The_users_that_Palladium_wrote_sign_in(string store)
    {
        using var folder = new TempFolder();
        var path = SharedData.CopyTo(folder, "palladium/identities.sqlite");
        await using var rig = await Rig.StartAsync(store);
        var identities = rig.Identities;

        // doc: identity-import-palladium
        ImportReport report = await identities.Import.FromPalladiumAsync(new DataStoreBuilder().UseSqlite($"Data Source={path}"), table: "identities");
        // end

        Assert.Equal(5, report.Imported);
        Assert.Empty(report.Collisions);
        Assert.Equal([3, 4, 5, 6, 7, 8], report.LeftOut.Select(note => note.SourceId));
        Assert.Equal(1, (await rig.LoginAsync("user.01@domain.tld", "password")).AccountId);
        Assert.Equal(2, (await rig.LoginAsync("User.02@domain.tld", "password")).AccountId);
        Assert.Equal(["user.01@domain.tld", "user.04@domain.tld"], (await rig.Search.ListByAccountAsync(1)).Select(identity => identity.Identifier));
        var unverified = (await rig.Search.FindByIdentifierAsync("user.03@domain.tld"))!;
        Assert.Equal((false, DateTimeOffset.FromUnixTimeSeconds(1569604697)), (unverified.IsVerified, unverified.CreatedAt));
        Assert.Null((await rig.Registration.ReissueVerificationAsync(unverified.Id)).Value.Identity.ExpiresAt);

        var again = await identities.Import.FromPalladiumAsync(new DataStoreBuilder().UseSqlite($"Data Source={path}"));
        Assert.Equal((0, 5), (again.Imported, again.Collisions.Count));
    }

    [Theory, EverySqlStore]
    public async Task Collisions_and_rows_that_are_left_out_are_reported(string store)
    {
        await using var rig = await Rig.StartAsync(store);
        await rig.EnrolAsync("held");
        await rig.Test.Database.ExecuteAsync("""
            CREATE TABLE old_logins (identity_id INTEGER PRIMARY KEY, account_id INTEGER, type SMALLINT NOT NULL, status SMALLINT NOT NULL,
              identifier VARCHAR(200) NOT NULL, hash VARCHAR(200), created_on INTEGER NOT NULL, used_on INTEGER, expires_on INTEGER, token_expires_on INTEGER)
            """);
        await rig.Test.Database.ExecuteAsync($"""
            INSERT INTO old_logins (identity_id, account_id, type, status, identifier, hash, created_on) VALUES
              (1, 1, 1, 1, 'twice', '{Hash}', 1), (2, 2, 1, 2, 'TWICE ', '{Hash}', 1), (3, 3, 1, 2, 'Held', '{Hash}', 1),
              (4, 4, 1, 2, 'banned', '{Hash}', 1), (5, 5, 1, 8, 'Banned', '{Hash}', 1), (6, NULL, 1, 2, 'unbound', '{Hash}', 1),
              (7, 7, 1, 4, 'discarded', '{Hash}', 1), (8, 8, 1, 16, 'expired', '{Hash}', 1), (9, 9, 1, 0, 'odd status', '{Hash}', 1),
              (10, 10, 64, 2, 'odd type', '{Hash}', 1), (11, 11, 1, 2, 'no hash', NULL, 1), (12, 12, 1, 2, '', '{Hash}', 1)
            """);

        var report = await rig.Identities.Import.FromPalladiumAsync(rig.Test.Use(new DataStoreBuilder()), "old_logins");

        Assert.Equal(3, report.Imported);
        Assert.Equal([1, 3, 4], report.Collisions.Select(note => note.SourceId));
        Assert.Equal([7, 8, 9, 10, 11, 12], report.LeftOut.Select(note => note.SourceId));
        Assert.Equal(2, (await rig.LoginAsync("twice", "p\u00E4ssw\u00F6rd")).AccountId);
        await rig.TryPasswordAsync("p\u00E4ssw\u00F6rd", "banned").Is(Blocked);
        await rig.TryPasswordAsync("p\u00E4ssw\u00F6rd", "unbound").Is(NoAccount);
        await rig.TryPasswordAsync(Rig.Password, "held").Is(Success);
    }
}
