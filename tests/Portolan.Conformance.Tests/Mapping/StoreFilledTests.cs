namespace Portolan.Conformance.Tests.Mapping;

/// <summary>Columns that the store defaults or computes.</summary>
public sealed partial class StoreFilledTests
{
    [Theory, EveryStore]
    public async Task Defaults_and_formulas_are_read_back_after_each_save(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new ParcelMap()));
        await using var session = test.Store.OpenSession();
        var parcel = new Parcel { Width = 2, Height = 3, Status = "ignored" };
        var before = DateTimeOffset.UtcNow.AddMinutes(-1);
        session.Add(parcel);

        await session.SaveAsync();
        Assert.Equal((6, "new"), (parcel.Area, parcel.Status));
        Assert.InRange(parcel.BookedAt, before, DateTimeOffset.UtcNow.AddMinutes(1));

        (parcel.Width, parcel.Status) = (5, "sent");
        await session.SaveAsync();
        Assert.Equal(15, parcel.Area);
        Assert.Equivalent(parcel, Assert.Single(await test.ListAsync<Parcel>(p => p.Area == 15)), strict: true);
    }

    [Theory, EveryStore]
    public async Task Zero_is_saved_over_a_default_which_serves_maps_that_lack_the_column(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new ParcelMap(), new BriefMap()));

        await test.SeedAsync(new Parcel { Id = 1, Priority = 0 }, new Brief(2, 4, 4));

        Assert.Equal([(0, 0), (3, 16)], (await test.ListAsync<Parcel>(p => true)).Select(p => (p.Priority, p.Area)));
    }

    [Theory, EverySqlStore]
    public async Task Formulas_may_be_sql(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.UseNaming(Naming.SnakeCase).Map(new SqlParcelMap()));
        var parcel = new Parcel { Width = 2, Height = 3 };

        await test.SeedAsync(parcel);

        Assert.Equal((5, 42), (parcel.Area, parcel.Priority));
    }

    [Fact]
    public void A_formula_that_reads_the_clock_is_refused()
    {
        var error = Assert.Throws<MappingException>(() => new DataStoreBuilder().UseMemory().Map(new AgeingParcelMap()).Build());

        Assert.Contains("DateTime.Now would be read once", error.Message, StringComparison.Ordinal);
    }

    public sealed class Parcel
    {
        public int Id { get; init; }

        public int Width { get; set; }

        public int Height { get; set; }

        public int Area { get; private set; }

        public int Priority { get; set; }

        public string Status { get; set; } = "";

        public DateTimeOffset BookedAt { get; private set; }
    }

    // doc: mapping-filled
    public sealed partial class ParcelMap : Map<Parcel>
    {
        protected override void Configure(MapBuilder<Parcel> map)
        {
            map.Member(p => p.Area).Computed(p => p.Width * p.Height);
            map.Member(p => p.BookedAt).DefaultNow();
            map.Member(p => p.Status).Default("new").FilledOnInsert();
            map.Member(p => p.Priority).Default(3);
        }
    }
    // end

    private sealed record Brief(int Id, int Width, int Height);

    private sealed partial class BriefMap() : Configured<Brief>(map => map.Table("Parcel"));

    private sealed partial class AgeingParcelMap() : Configured<Parcel>(map => map.Member(p => p.Area).Computed(p => DateTime.Now.Year - p.Width));

    private sealed partial class SqlParcelMap() : Configured<Parcel>(map =>
    {
        map.Member(p => p.Area).ComputedSql("width + height");
        map.Member(p => p.Priority).DefaultSql("6 * 7");
    });
}
