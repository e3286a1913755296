using System.Text.Json.Serialization;

namespace Portolan.Conformance.Tests.Queries;

public sealed record Money(long Cents);

public sealed record Engine(string Fuel, int Power);

public sealed class Garage(string region, int number)
{
    public string Region { get; } = region;

    public int Number { get; } = number;

    public List<Bay> Bays { get; } = [];

    public RefList<Car> Cars { get; } = new();
}

public sealed record Bay(string Name, int Length);

public sealed class Permit(string holder)
{
    public int Id { get; private set; }

    public string Holder { get; set; } = holder;
}

public sealed class Car(string plate, Money price)
{
    public long Id { get; private set; }

    public string Plate { get; set; } = plate;

    public string Remark { get; set; } = "";

    public string Story { get; set; } = "new";

    public Money Price { get; set; } = price;

    public Ref<Engine>? Engine { get; set; }

    public Permit? Permit { get; set; }

    public Ref<Garage>? Garage { get; set; }

    public List<int>? Extras { get; set; }

    public byte[]? Photo { get; set; }

    public short Doors { get; set; } = 4;

    public float Height { get; set; } = 1.5f;

    public TimeSpan Lease { get; set; }

    public DateTime Listed { get; set; } = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public int Handles { get; private set; }

    public DateTime UpdatedAt { get; private set; }
}

public sealed record CarLine(string Plate, short Doors);

public sealed partial class GarageMap : Map<Garage>
{
    protected override void Configure(MapBuilder<Garage> map)
    {
        map.Key(g => g.Region, g => g.Number);
        map.Member(g => g.Region).MaxLength(10);
    }
}

public sealed partial class CarMap(Func<DateTime> now) : Map<Car>
{
    protected override void Configure(MapBuilder<Car> map)
    {
        map.Member(c => c.Price).Convert(price => price.Cents, cents => new Money(cents));
        map.Member(c => c.Story).InTable("CarStory");
        map.Member(c => c.Extras).AsJson(CarJson.Default.ListInt32);
        map.Member(c => c.Listed).Utc();
        map.Member(c => c.Handles).Computed(c => c.Doors * 2);
        map.Member(c => c.Engine).Lazy();
        map.Owns(c => c.Permit);
        map.UpdatedAt(c => c.UpdatedAt);
        map.Filter("listed", c => c.Listed <= now());
    }
}

public sealed partial class CarLineMap : Map<CarLine>
{
    protected override void Configure(MapBuilder<CarLine> map)
    {
        map.Table("Car");
        map.ReadOnly();
    }
}

[JsonSerializable(typeof(List<int>))]
internal sealed partial class CarJson : JsonSerializerContext;

public sealed class MappedShapeTests
{
    private DateTime _now = new(2025, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    [Theory, EveryStore]
    public async Task Every_kind_of_member_can_be_searched_and_selected(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var cars = session.Query<Car>().OrderBy(c => c.Plate);
        var (price, photo, remark, none) = (new Money(900), new byte[] { 1, 2 }, "dented", "");
        Task<List<string>> PlatesAsync(System.Linq.Expressions.Expression<Func<Car, bool>> test) => cars.Where(test).Select(c => c.Plate).ToListAsync();

        Assert.Equal(["A"], await PlatesAsync(c => c.Price == price && c.Extras != null && c.Photo == photo && c.Photo.Length == 2 && c.Lease > TimeSpan.FromDays(1)));
        Assert.Equal(["A"], await PlatesAsync(c => c.Engine!.Value.Power > 50 && c.Permit!.Holder == "Anke" && c.Story.StartsWith("long") && c.Handles == 4 && c.Height < 1.25f));
        Assert.Equal(["B"], await PlatesAsync(c => c.Remark == remark && c.Engine == null && c.Permit == null && c.Doors > 3));
        Assert.Equal(["A"], await PlatesAsync(c => c.Remark == none && c.Remark.Length == 0));
        Assert.Equal(["B", "A"], await cars.OrderBy(c => c.Price).Select(c => c.Plate).ToListAsync());

        var rows = await cars.Select(c => new { c.Price, c.Remark, Engine = c.Engine!.Value, c.Permit, c.Extras, c.Listed, Day = c.Listed.Date }).ToListAsync();

        Assert.Equal((price, "", new Engine("diesel", 90), "Anke", 7, DateTimeKind.Utc), (rows[0].Price, rows[0].Remark, rows[0].Engine, rows[0].Permit!.Holder, rows[0].Extras![0], rows[0].Day.Kind));
        Assert.Equal((null, null, null), (rows[1].Engine, rows[1].Permit, rows[1].Extras));
        await Assert.ThrowsAsync<QueryException>(() => cars.OrderBy(c => c.Extras).ToListAsync());
        await Assert.ThrowsAsync<QueryException>(() => cars.SumAsync(c => c.Price.Cents));
    }

    [Theory, EveryStore]
    public async Task A_filter_reads_what_it_captures_at_each_run(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();

        Assert.Equal(2, await session.Query<Car>().CountAsync());
        _now = _now.AddYears(1);
        Assert.Equal(3, await session.Query<Car>().CountAsync());
    }

    [Theory, EveryStore]
    public async Task Composite_keys_join_nest_stream_and_delete(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var garages = session.Query<Garage>().OrderByDescending(g => g.Number);
        Garage[] north = [await session.GetAsync<Garage>(("north", 1))];
        (string, int)[] keys = [("south", 2), ("north", 2)];

        Assert.Equal(["A"], await session.Query<Car>().Where(c => c.Garage == north[0] && north.Contains(c.Garage!.Value) && c.Garage.Value.Bays.Any(b => b.Length > 5)).Select(c => c.Plate).ToListAsync());
        Assert.Equal(1, await garages.CountAsync(g => keys.Contains(ValueTuple.Create(g.Region, g.Number))));
        Assert.Equal([[new("c", 1)], [new("b", 6), new("a", 4)], []], await garages.Select(g => g.Bays).ToListAsync());
        Assert.Equal([1, 2, 0], await garages.ReadOnly().StreamAsync().Select(g => g.Bays.Count).ToListAsync());
        Assert.Equal(2, await garages.Where(g => !g.Cars.Any()).DeleteAsync());
        Assert.Equal(2, await garages.SumAsync(g => g.Bays.Count));
    }

    [Theory, EveryStore]
    public async Task A_write_spans_the_tables_of_a_class(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var cars = session.Query<Car>().Where(c => c.Story.StartsWith("long"));
        var before = await cars.Select(c => c.UpdatedAt).SingleAsync();

        await Assert.ThrowsAsync<QueryException>(() => cars.UpdateAsync(u => u.Set(c => c.Plate, c => c.Story).Set(c => c.Story, c => c.Plate)));
        Assert.Equal(1, await cars.UpdateAsync(u => u.Set(c => c.Plate, "Z").Set(c => c.Story, c => "was " + c.Plate).Set(c => c.Price, new Money(1)).Set(c => c.Engine, null).Set(c => c.Garage, null)));

        var car = await session.Query<Car>().SingleAsync(c => c.Plate == "Z");
        Assert.Equal(("was A", 1, null, null, true), (car.Story, car.Price.Cents, car.Engine, car.Garage, car.UpdatedAt > before));
        Assert.Equal(2, await session.Query<Car>().DeleteAsync());
        Assert.Equal(0, await session.Query<Permit>().CountAsync());
    }

    [Theory, EveryStore]
    public async Task A_read_only_map_with_no_key_can_be_paged_but_not_sliced_or_written(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var lines = session.Query<CarLine>().OrderByDescending(l => l.Doors);

        Assert.Equal([new("C", 4), new("A", 2)], await lines.Skip(1).Where(l => l.Doors > 0).ToListAsync());
        Assert.Equal(3, await lines.Distinct().CountAsync());
        await Assert.ThrowsAsync<QueryException>(() => lines.ToSliceAsync(1));
        await Assert.ThrowsAsync<QueryException>(() => lines.DeleteAsync());
    }

    private async Task<TestStore> CreateAsync(string store)
    {
        var test = await TestStore.CreateAsync(store, b => b.UseConventions(c => c.EmptyTextAsNull()).Map(new GarageMap(), new CarMap(() => _now), new CarLineMap()));
        var north = new Garage("north", 1) { Bays = { new("b", 6), new("a", 4) } };
        await test.SeedAsync(
            new Garage("south", 1),
            new Garage("south", 2) { Bays = { new("c", 1) } },
            new Car("A", new(900))
            {
                Garage = north,
                Engine = new Engine("diesel", 90),
                Permit = new("Anke"),
                Extras = [7],
                Photo = [1, 2],
                Doors = 2,
                Height = 1.2f,
                Lease = TimeSpan.FromDays(30),
                Story = "long ago",
            },
            new Car("B", new(80)) { Remark = "dented" },
            new Car("C", new(5)) { Listed = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc) });
        return test;
    }
}
