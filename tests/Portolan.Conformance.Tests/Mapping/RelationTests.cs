namespace Portolan.Conformance.Tests.Mapping;

public sealed partial class RelationTests
{
    [Theory, EveryStore]
    public async Task Two_references_to_one_class_each_have_their_other_side(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new AirportMap(), new FlightMap(), new PilotMap()));
        var (oslo, rome, pilot) = (new Airport("OSL"), new Airport("FCO"), new Pilot());
        await test.SeedAsync(new Flight(oslo, rome) { Crew = { pilot } }, new Flight(oslo, oslo));

        await using var session = test.Store.OpenSession();
        var airport = await session.GetAsync<Airport>("OSL");
        Assert.Equal(["FCO", "OSL"], (await airport.Departures).Select(f => f.To.Id));
        Assert.Same(airport, Assert.Single(await airport.Arrivals).To);
        Assert.Equal("FCO", Assert.Single(await (await session.GetAsync<Pilot>(pilot.Id)).Flights).To.Id);
    }

    [Theory, EveryStore]
    public async Task RefLists_on_both_sides_are_many_to_many_with_no_word_from_a_map(string store)
    {
        await using var test = await CreateAsync(store);
        var (ada, bo, chess) = (new Person("Ada"), new Person("Bo"), new Club("chess"));
        ada.Clubs.Add(chess);
        chess.Members.Add(bo);
        bo.Following.Add(ada);
        await test.SeedAsync(ada, bo);

        await using var session = test.Store.OpenSession();
        var loaded = await session.GetAsync<Person>(ada.Id);
        Assert.Equal(["Ada", "Bo"], (await Assert.Single(await loaded.Clubs).Members).Select(p => p.Name).Order());
        Assert.Equal("Bo", Assert.Single(await loaded.Followers).Name);
        Assert.Empty(await loaded.Following);
        await test.RemoveAsync<Person>(bo.Id);
        Assert.Single(await test.ListAsync<Club>(c => c.Members.Count == 1));
    }

    [Theory, EveryStore]
    public async Task A_foreign_key_and_its_reference_share_a_column(string store)
    {
        await using var test = await CreateAsync(store);
        var (ada, bo) = (new Person("Ada"), new Person("Bo"));
        var pet = new Pet { Keeper = ada };
        await test.SeedAsync(pet, bo);
        Assert.Equal(ada.Id, pet.KeeperId);

        Assert.Equal(bo.Id, (await test.ChangeAsync<Pet>(pet.Id, p => p.KeeperId = bo.Id)).Keeper!.Key);
        Assert.Null((await test.ChangeAsync<Pet>(pet.Id, p => p.Keeper = null)).KeeperId);
    }

    [Theory, EveryStore]
    public async Task One_to_one_loads_from_both_sides_and_refuses_a_second(string store)
    {
        await using var test = await CreateAsync(store);
        var (ada, bo) = (new Person("Ada"), new Person("Bo"));
        await test.SeedAsync(new Passport(ada), bo);

        var loaded = await test.ReadAsync<Person>(ada.Id);
        Assert.Same(loaded, loaded.Passport!.Holder);
        Assert.Equal("Bo", Assert.Single(await test.ListAsync<Person>(p => p.Passport == null)).Name);

        await using var session = test.Store.OpenSession();
        session.Add(new Passport(await session.GetAsync<Person>(ada.Id)));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.SaveAsync());
    }

    [Theory, EveryStore]
    public async Task A_plain_list_with_HasMany_loads_with_its_owner_and_does_not_delete(string store)
    {
        await using var test = await CreateAsync(store);
        var club = new Club("chess") { Mascots = { new(), new() } };
        await test.SeedAsync(club);

        Assert.Single((await test.ChangeAsync<Club>(club.Id, c => c.Mascots.RemoveAt(0))).Mascots);
        Assert.Equal(2, (await test.ListAsync<Pet>(p => true)).Count);
    }

    [Theory, EveryStore]
    public async Task Items_load_in_key_order_whatever_order_they_joined_in(string store)
    {
        await using var test = await CreateAsync(store);
        var (club, pets) = (new Club("chess"), Enumerable.Range(0, 20).Select(_ => new Pet()).ToArray());
        await test.SeedAsync([club, .. pets]);
        await using var session = test.Store.OpenSession();
        foreach (var id in pets.Select(p => p.Id).OrderDescending())
        {
            (await session.GetAsync<Club>(club.Id)).Mascots.Add(await session.GetAsync<Pet>(id));
            await session.SaveAsync();
        }

        Assert.Equal(pets.Select(p => p.Id).Order(), (await test.ReadAsync<Club>(club.Id)).Mascots.Select(p => p.Id));
        Assert.Equal(pets.Select(p => p.Id).Order(), (await session.Query<Club>().ReadOnly().FirstAsync()).Mascots.Select(p => p.Id));
    }

    private static Task<TestStore> CreateAsync(string store) => TestStore.CreateAsync(store, b => b.Map(new PersonMap(), new ClubMap(), new PetMap(), new PassportMap()));

    public sealed class Airport(string id)
    {
        public string Id { get; } = id;

        public RefList<Flight> Departures { get; } = new();

        public RefList<Flight> Arrivals { get; } = new();
    }

    public sealed class Flight(Ref<Airport> from, Airport to)
    {
        public int Id { get; private set; }

        public Ref<Airport> From { get; } = from;

        public Airport To { get; } = to;

        public RefList<Pilot> Crew { get; } = new();
    }

    public sealed class Pilot
    {
        public int Id { get; private set; }

        public RefList<Flight> Flights { get; } = new();
    }

    // doc: mapping-relations
    public sealed partial class FlightMap : Map<Flight>
    {
        protected override void Configure(MapBuilder<Flight> map)
        {
            map.References(f => f.From).ForeignKey("Origin");
            map.HasMany(f => f.Crew).Through("Roster", "FlightId", "PilotId");
        }
    }

    public sealed partial class AirportMap : Map<Airport>
    {
        protected override void Configure(MapBuilder<Airport> map)
        {
            map.HasMany(a => a.Departures).ForeignKey("Origin");
            map.HasMany(a => a.Arrivals).ForeignKey("ToId");
        }
    }
    // end

    private sealed class Person(string name)
    {
        public int Id { get; private set; }

        public string Name { get; } = name;

        public Passport? Passport { get; private set; }

        public RefList<Club> Clubs { get; } = new();

        public RefList<Person> Followers { get; } = new();

        public RefList<Person> Following { get; } = new();
    }

    private sealed class Club(string name)
    {
        public int Id { get; private set; }

        public string Name { get; } = name;

        public RefList<Person> Members { get; } = new();

        public List<Pet> Mascots { get; } = [];
    }

    private sealed class Pet
    {
        public int Id { get; private set; }

        public Ref<Person>? Keeper { get; set; }

        public int? KeeperId { get; set; }
    }

    private sealed class Passport(Person holder)
    {
        public int Id { get; private set; }

        public Person Holder { get; } = holder;
    }

    private sealed partial class PilotMap : Map<Pilot>;

    private sealed partial class PersonMap() : Configured<Person>(map => map.HasOne(p => p.Passport));

    private sealed partial class ClubMap() : Configured<Club>(map => map.HasMany(c => c.Mascots));

    private sealed partial class PetMap() : Configured<Pet>(map => map.Member(p => p.KeeperId).Column("KeptBy"));

    private sealed partial class PassportMap : Map<Passport>;
}
