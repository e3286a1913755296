using Portolan.Chinook;

namespace Portolan.Conformance.Tests.Mapping;

/// <summary>How objects are made, and their fields reached.</summary>
public sealed partial class ConstructionTests
{
    [Theory, EveryStore]
    public async Task Private_readonly_fields_of_a_class_in_another_assembly_are_stored(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new ForeignInvoiceMap(), new ForeignTrackMap(), new ForeignMediaTypeMap()));
        var invoice = new Invoice(7, new(2025, 1, 2)) { Billing = new(null, null, null, null, null) };
        invoice.Add(new("song", new MediaType(0, "tape"), 1000, 0.99m), quantity: 2);
        await test.SeedAsync(invoice);

        var loaded = await test.ReadAsync<Invoice>(invoice.Id);

        Assert.Equal((7, invoice.Date, 1.98m, invoice.Billing, 2), (loaded.CustomerId, loaded.Date, loaded.Total, loaded.Billing, Assert.Single(loaded.Lines).Quantity));
    }

    [Theory, EveryStore]
    public async Task Loading_runs_a_private_parameterless_constructor_and_no_other(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new SafeMap(), new AccountMap()));
        await test.SeedAsync(new Safe("1234") { Id = 1, Owner = "Ada" }, new Account(new Clock()) { Id = 1, Events = { "opened" } });

        var (safe, account) = (await test.ReadAsync<Safe>(1), await test.ReadAsync<Account>(1));

        Assert.True(safe.Opens("1234"));
        Assert.Equal(("loaded", "Ada"), (safe.Origin, safe.Owner));
        Assert.Null(account.Clock);
        Assert.Empty(account.Events);
        Assert.Empty(account.Safes);
    }

    [Theory, EveryStore]
    public async Task CreateWith_makes_objects_with_the_stores_services(string store)
    {
        var clock = new Clock();
        await using var test = await TestStore.CreateAsync(store, b => b.UseServices(clock).Map(new ServedAccountMap()));
        await test.SeedAsync(new Account(new Clock()) { Id = 1 });

        Assert.Same(clock, (await test.ReadAsync<Account>(1)).Clock);
    }

    [Fact]
    public async Task A_factory_that_gives_one_object_for_every_row_is_named()
    {
        await using var test = await TestStore.CreateAsync(Stores.Memory, b => b.Map(new SharedAccountMap(new(new Clock()))));
        await test.SeedAsync(new Account(new Clock()) { Id = 1 }, new Account(new Clock()) { Id = 2 });

        Assert.Contains("same object twice", (await Assert.ThrowsAsync<MappingException>(() => test.ListAsync<Account>(a => true))).Message);
    }

    [Theory, EveryStore]
    public async Task A_generic_map_finds_the_stored_form_of_its_type_argument(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new NoteMap<MemberId>("MemberNote"), new NoteMap<string>("TextNote"), new MemberMap()));
        await test.SeedAsync(new Note<MemberId>(1, new(5)), new Note<string>(1, "five"));

        Assert.Equal(new(5), (await test.ReadAsync<Note<MemberId>>(1)).Subject);
        Assert.Equal("five", (await test.ReadAsync<Note<string>>(1)).Subject);
    }

    [Theory, EveryStore]
    public async Task A_stored_value_that_its_member_cannot_take_is_named_with_the_fix(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new WideMap(), new NarrowMap()));
        await test.SeedAsync(new Wide(1, null, 1), new Wide(2, "x", 300));

        var (missing, large) = (await Assert.ThrowsAsync<MappingException>(() => test.ReadAsync<Narrow>(1)), await Assert.ThrowsAsync<MappingException>(() => test.ReadAsync<Narrow>(2)));

        Assert.Matches("Narrow.Text is not nullable.*Declare the member nullable", missing.Message);
        Assert.Matches("does not fit Narrow.Number.*wider type", large.Message);
        Assert.DoesNotContain("300", large.Message);
    }

    internal readonly record struct MemberId(int Value);

    public sealed class Clock : IServiceProvider
    {
        public object? GetService(Type serviceType) => serviceType == typeof(Clock) ? this : null;
    }

    public sealed class Account(Clock clock)
    {
        public event EventHandler? Closed;

        public int Id { get; init; }

        public Clock Clock { get; } = clock;

        public List<string> Events { get; } = [];

        public RefList<Safe> Safes { get; } = new();

        public void Close() => Closed?.Invoke(this, EventArgs.Empty);
    }

    public sealed class Safe
    {
        private readonly string _code = "";

        public Safe(string code) => _code = code;

        private Safe() => Origin = "loaded";

        public int Id { get; init; }

        public required string Owner { get; init; }

        public string Origin { get; } = "new";

        public bool Opens(string code) => code == _code;
    }

    internal sealed record Note<TSubject>(int Id, TSubject Subject)
        where TSubject : notnull;

    private sealed record Member(MemberId Id);

    private sealed record Wide(int Id, string? Text, short Number);

    private sealed record Narrow(int Id, string Text, byte Number);

    private sealed partial class ForeignInvoiceMap : Map<Invoice>;

    private sealed partial class ForeignMediaTypeMap : Map<MediaType>;

    private sealed partial class ForeignTrackMap() : Configured<Track>(map =>
    {
        map.Ignore(t => t.Album);
        map.Ignore(t => t.Genre);
        map.Ignore(t => t.Playlists);
    });

    private sealed partial class SafeMap() : Configured<Safe>(map =>
    {
        map.Field("_code").Column("Combination").MaxLength(4);
        map.Ignore(s => s.Origin);
    });

    private partial class AccountMap() : Configured<Account>(map =>
    {
        map.Ignore(a => a.Clock);
        map.Ignore(a => a.Events);
        map.Ignore(a => a.Safes);
    });

    private sealed class ServedAccountMap : AccountMap
    {
        protected override void Configure(MapBuilder<Account> map)
        {
            base.Configure(map);
            map.CreateWith(services => new Account((Clock)services.GetService(typeof(Clock))!));
        }
    }

    private sealed class SharedAccountMap(Account shared) : AccountMap
    {
        protected override void Configure(MapBuilder<Account> map)
        {
            base.Configure(map);
            map.CreateWith(() => shared);
        }
    }

    private sealed partial class NoteMap<TSubject>(string table) : Configured<Note<TSubject>>(map => map.Table(table))
        where TSubject : notnull;

    private sealed partial class MemberMap : Map<Member>;

    private sealed partial class WideMap : Map<Wide>;

    private sealed partial class NarrowMap() : Configured<Narrow>(map => map.Table("Wide"));
}
