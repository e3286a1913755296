using Microsoft.Extensions.Time.Testing;

namespace Portolan.Identity.Tests.Support;

/// <summary>Identities over a store of the test's own, with a clock that stands still.</summary>
internal sealed class Rig : IAsyncDisposable
{
    public const string Ada = "ada@example.com";
    public const string Password = "seven herons wade at dusk";
    public const string Other = "a quite different passphrase";
    public const int Account = 42;

    private readonly IdentitySettings _settings;

    private Rig(TestStore test, Action<IdentitySettings>? configure)
    {
        _settings = new() { Hashing = Hashing };
        configure?.Invoke(_settings);
        Test = test;
        Store = new(new PortolanIdentityStore(test.Store));
        Identities = new(Store, _settings, Time, Log);
    }

    public TestStore Test { get; }

    public WatchedStore Store { get; }

    public Identities Identities { get; }

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public CountingHashing Hashing { get; } = new();

    public RecordedLog Log { get; } = new();

    public RegistrationService Registration => Identities.Registration;

    public IdentificationService Identification => Identities.Identification;

    public SearchService Search => Identities.Search;

    public RecoveryService Recovery => Identities.Recovery;

    public static async Task<Rig> StartAsync(string store = Stores.Memory, Action<IdentitySettings>? configure = null) =>
        new(await TestStore.CreateAsync(store, builder => builder.MapIdentities()), configure);

    /// <summary>The services of a second process over the same data. Memory and files have one writer, so there they share the store.</summary>
    public Identities OtherNode() => new(new PortolanIdentityStore(TestStore.Has(Test.Name, Ability.Sql) ? Test.Open() : Test.Store), _settings, Time);

    /// <summary>Registers, binds and verifies.</summary>
    public async Task<Guid> EnrolAsync(string identifier = Ada, int account = Account, string password = Password)
    {
        var issued = (await Registration.RegisterAsync(identifier, password)).Value;
        Assert.True((await Registration.BindAsync(issued.Identity.Id, account)).Succeeded);
        return (await Registration.VerifyAsync(issued.Token, password)).Value.Id;
    }

    public async Task<LoginTicket> LoginAsync(string identifier = Ada, string password = Password, string? device = null) =>
        (await Identification.LoginWithPasswordAsync(identifier, password, device)).Value;

    public async Task<IdentityOutcome> TryPasswordAsync(string password, string identifier = Ada) =>
        (await Identification.LoginWithPasswordAsync(identifier, password)).Outcome;

    public async Task<IdentityOutcome> TryCookieAsync(string cookie) => (await Identification.LoginWithCookieAsync(cookie)).Outcome;

    /// <summary>Uses a cookie and gives the one to keep.</summary>
    public async Task<string> UseAsync(string cookie) => (await Identification.LoginWithCookieAsync(cookie)).Value.Cookie;

    public async Task<string> ResetTokenAsync(string identifier = Ada) => (await Recovery.RequestResetAsync(identifier)).Value.Token;

    public async Task<string> StoredHashAsync(Guid id) => (await Store.FindAsync(id, default))!.SecretHash!;

    public ValueTask DisposeAsync() => Test.DisposeAsync();
}
