using System.Buffers.Binary;
using Microsoft.Extensions.Options;
using AspNet = Microsoft.AspNetCore.Identity;

namespace Portolan.Identity.Tests.Passwords;

public sealed class HashingTests
{
    private const string Argon2Tail = "$9jzdCOZe8dvfNWga1TS9wQ$ZdlB31msrCUY3R83w6GRGXdmq2zgUcLQGwnedCzU4Us";

    [Fact]
    public async Task By_default_a_password_is_stored_as_Argon2id_with_19_MiB_and_2_passes()
    {
        await using var rig = await Rig.StartAsync(configure: s => s.Hashing = new IdentitySettings().Hashing);
        var id = await rig.EnrolAsync();
        var hash = await rig.StoredHashAsync(id);

        Assert.StartsWith("$argon2id$v=19$m=19456,t=2,p=1$", hash);
        await rig.TryPasswordAsync(Rig.Other).Is(PasswordMismatch);
        await rig.TryPasswordAsync(Rig.Password).Is(Success);
        Assert.Equal(hash, await rig.StoredHashAsync(id));
    }

    [Theory]
    [InlineData("$argon2id$v=19$m=19456,t=2,")]
    [InlineData("$bcrypt-sha256$v=2,t=2b,r=12$")]
    [InlineData("$pbkdf2-sha256$i=600000$")]
    public void No_algorithm_cuts_a_long_password(string prefix)
    {
        var hashing = prefix[1] switch { 'a' => PasswordHashing.Argon2id(), 'b' => PasswordHashing.Bcrypt(), _ => PasswordHashing.Pbkdf2() };
        var start = "ü\0" + new string('x', 1000);
        var hash = hashing.Hash(start + "1");

        Assert.StartsWith(prefix, hash);
        Assert.True(hashing.IsCurrent(hash));
        Assert.True(hashing.Verify(hash, start + "1"));
        Assert.False(hashing.Verify(hash, start + "2"));
    }

    [Fact]
    public void Costs_below_the_floors_or_above_the_caps_cannot_be_chosen()
    {
        Func<PasswordHashing>[] choices =
        [
            () => PasswordHashing.Argon2id(memoryMiB: 18), () => PasswordHashing.Argon2id(passes: 1), () => PasswordHashing.Argon2id(memoryMiB: 257),
            () => PasswordHashing.Bcrypt(9), () => PasswordHashing.Bcrypt(16), () => PasswordHashing.Pbkdf2(599_999), () => PasswordHashing.Pbkdf2(5_000_001),
        ];
        Assert.All(choices, choose => Assert.Throws<ArgumentOutOfRangeException>(choose));
    }

    [Fact]
    public void A_hash_is_not_current_once_a_higher_cost_is_chosen()
    {
        var hash = PasswordHashing.Argon2id().Hash(Rig.Password);

        Assert.False(PasswordHashing.Argon2id(passes: 3).IsCurrent(hash));
        Assert.False(PasswordHashing.Argon2id(memoryMiB: 20).IsCurrent(hash));
        Assert.False(PasswordHashing.Bcrypt().IsCurrent("$2y$12$abcdefghijklmnopqrstuuyx2n0Zzopyr9QuYTMCfOJJOj526QVoC"));
    }

    // In order: PHP's manual, Django's tests, Passlib's manual; then hashes made by libxcrypt and Python's hashlib.
    [Theory]
    [InlineData("$2y$07$BCryptRequires22Chrcte/VlQH0piJtjXl.0t1XkA8pw9dMXTpOq", "rasmuslerdorf")]
    [InlineData("pbkdf2_sha256$20000$seasalt$oBSd886ysm3AqYun62DOdin8YcfbU1z9cksZSuLP9r0=", "l\u00E8tmein")]
    [InlineData("$bcrypt-sha256$v=2,t=2b,r=12$n79VH.0Q2TMWmt3Oqt9uku$Kq4Noyk3094Y2QlB8NdRT8SvGiI4ft2", "password")]
    [InlineData("$2y$04$abcdefghijklmnopqrstuuyx2n0Zzopyr9QuYTMCfOJJOj526QVoC", "p\u00E4ssw\u00F6rd")]
    [InlineData("pbkdf2_sha256$20000$seasalt$c0ZMZAfg9I39e8TyV5e50aWp386zSpKXg1rq6KepjnE=", "le\u0300tmein")]
    public Task A_foreign_hash_signs_in_and_is_upgraded(string hash, string password) => SignsInAndIsUpgradedAsync(hash, password);

    [Theory]
    [InlineData(AspNet.PasswordHasherCompatibilityMode.IdentityV2)]
    [InlineData(AspNet.PasswordHasherCompatibilityMode.IdentityV3)]
    public Task A_hash_from_the_ASP_NET_Core_PasswordHasher_signs_in_and_is_upgraded(AspNet.PasswordHasherCompatibilityMode mode)
    {
        var hasher = new AspNet.PasswordHasher<object>(Options.Create(new AspNet.PasswordHasherOptions { CompatibilityMode = mode }));
        return SignsInAndIsUpgradedAsync(hasher.HashPassword(new(), "Pa\u0308ss1!"), "Pa\u0308ss1!");
    }

    [Fact]
    public async Task A_password_that_PHP_cut_at_72_bytes_signs_in_and_then_counts_whole()
    {
        await using var rig = await Rig.StartAsync();
        var start = new string('x', 70) + "ab";
        await ImportAsync(rig, "$2y$04$abcdefghijklmnopqrstuunoTYvYcNyWXpyYdNWbB/DMBN4Z3gTtq").Is(Success);

        await rig.TryPasswordAsync(start + "cdefghij").Is(Success);
        await rig.TryPasswordAsync(start).Is(PasswordMismatch);
    }

    [Theory]
    [InlineData("")]
    [InlineData("password")]
    [InlineData("5f4dcc3b5aa765d61d8327deb882cf99")]
    [InlineData("$2y$16$BCryptRequires22Chrcte/VlQH0piJtjXl.0t1XkA8pw9dMXTpOq")]
    [InlineData("$2y$03$BCryptRequires22Chrcte/VlQH0piJtjXl.0t1XkA8pw9dMXTpOq")]
    [InlineData("$2y$07$BCryptRequires22Chrcte/VlQH0piJtjXl")]
    [InlineData("$bcrypt-sha256$v=2,t=2b,r=31$n79VH.0Q2TMWmt3Oqt9uku$Kq4Noyk3094Y2QlB8NdRT8SvGiI4ft2")]
    [InlineData("pbkdf2_sha256$5000001$seasalt$oBSd886ysm3AqYun62DOdin8YcfbU1z9cksZSuLP9r0=")]
    [InlineData("pbkdf2_sha256$99999999999$seasalt$oBSd886ysm3AqYun62DOdin8YcfbU1z9cksZSuLP9r0=")]
    [InlineData("pbkdf2_sha256$0$seasalt$oBSd886ysm3AqYun62DOdin8YcfbU1z9cksZSuLP9r0=")]
    [InlineData("pbkdf2_sha256$1$seasalt$oA==")]
    [InlineData("$argon2id$v=19$m=4194304,t=2,p=1" + Argon2Tail)]
    [InlineData("$argon2id$v=19$m=19456,t=1000,p=1" + Argon2Tail)]
    [InlineData("$argon2id$v=19$m=19456,t=2,p=255" + Argon2Tail)]
    public async Task A_hash_that_is_unknown_damaged_or_too_costly_is_never_computed(string hash)
    {
        await using var rig = await Rig.StartAsync();

        await ImportAsync(rig, hash).Is(Rejected);
        Assert.False(PasswordHashing.Argon2id().Verify(hash, "password"));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(5, int.MaxValue)]
    [InlineData(5, -1)]
    [InlineData(9, 48)]
    [InlineData(9, int.MaxValue)]
    public void The_fields_of_an_ASP_NET_Core_hash_are_capped(int offset, int value)
    {
        var bytes = Convert.FromBase64String(new AspNet.PasswordHasher<object>().HashPassword(new(), Rig.Password));
        Assert.True(PasswordHashing.Argon2id().CanVerify(Convert.ToBase64String(bytes)));

        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(offset), value);
        Assert.False(PasswordHashing.Argon2id().CanVerify(Convert.ToBase64String(bytes)));
    }

    [Fact]
    public async Task A_password_is_the_same_however_its_accents_are_composed()
    {
        await using var rig = await Rig.StartAsync();
        await rig.EnrolAsync(password: "cre\u0300me bru\u0302le\u0301e at noon");

        await rig.TryPasswordAsync("cr\u00E8me br\u00FBl\u00E9e at noon").Is(Success);
        await rig.TryPasswordAsync("creme brulee at noon").Is(PasswordMismatch);
        await rig.TryPasswordAsync("cr\u00E8me br\u00FBl\u00E9e at noon ").Is(PasswordMismatch);
    }

    [Fact]
    public async Task Only_so_many_passwords_are_hashed_at_once_and_only_so_many_wait()
    {
        await using var rig = await Rig.StartAsync(configure: s => (s.MaxConcurrentHashes, s.MaxWaitingHashes) = (2, 3));
        using var gate = new ManualResetEventSlim();
        rig.Hashing.DuringWork = gate.Wait;

        var admitted = Enumerable.Range(0, 5).Select(i => rig.Registration.RegisterAsync($"user{i}", Rig.Password)).ToList();
        try
        {
            await TestRun.UntilAsync(() => Task.FromResult(rig.Hashing.Work >= 2), "two hashes run");
            await rig.Registration.RegisterAsync("one too many", Rig.Password).Is(Throttled);
            Assert.Equal(2, rig.Hashing.Work);
        }
        finally
        {
            gate.Set();
        }

        Assert.All(await Task.WhenAll(admitted), result => Assert.True(result.Succeeded));
    }

    private static Task<IdentityResult<IdentityInfo>> ImportAsync(Rig rig, string hash) =>
        rig.Identities.Import.AddAsync(new() { Identifier = Rig.Ada, PasswordHash = hash, AccountId = Rig.Account, IsVerified = true });

    private static async Task SignsInAndIsUpgradedAsync(string hash, string password)
    {
        await using var rig = await Rig.StartAsync(configure: s => s.Hashing = PasswordHashing.Argon2id());
        var id = (await ImportAsync(rig, hash)).Value.Id;

        await rig.TryPasswordAsync(password + "x").Is(PasswordMismatch);
        Assert.Equal(hash, await rig.StoredHashAsync(id));
        Assert.Equal(Rig.Account, (await rig.LoginAsync(password: password)).AccountId);
        Assert.StartsWith("$argon2id$", await rig.StoredHashAsync(id));
        await rig.TryPasswordAsync(password.Normalize()).Is(Success);
    }
}
