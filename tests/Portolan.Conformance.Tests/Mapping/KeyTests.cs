namespace Portolan.Conformance.Tests.Mapping;

public sealed partial class KeyTests
{
    [Theory, EveryStore]
    public async Task A_wrapped_key_comes_from_the_store_and_serves_as_a_foreign_key(string store)
    {
        await using var test = await CreateAsync(store);
        Product[] products = [new("tea"), new("jam")];
        await test.SeedAsync(products);
        await test.SeedAsync(new Stock(products[1].ProductId, "north"));

        Assert.Equal("jam", (await test.ReadAsync<Product>(products[1].ProductId)).Name);
        Assert.Equal("tea", Assert.Single(await test.ListAsync<Product>(p => p.ProductId == products[0].ProductId)).Name);
        Assert.Equal("jam", Assert.Single(await test.ListAsync<Product>(p => p.ProductId.Value > products[0].ProductId.Value)).Name);
        await Assert.ThrowsAsync<ForeignKeyException>(() => test.SeedAsync(new Stock(new(999), "north")));
    }

    [Theory, EveryStore]
    public async Task A_composite_key_is_a_tuple_and_references_to_it_take_a_column_for_each_part(string store)
    {
        await using var test = await CreateAsync(store);
        var product = new Product("tea");
        await test.SeedAsync(product);
        var count = new Count(new Stock(product.ProductId, "north") { Units = 3 });
        await test.SeedAsync(count, new Stock(product.ProductId, "south"));

        Assert.Equal(4, (await test.ChangeAsync<Stock>((product.ProductId, "north"), s => s.Units++)).Units);

        await using var session = test.Store.OpenSession();
        var loaded = await session.Query<Count>().Where(c => c.Stock.Value.Units == 4).SingleAsync();
        Assert.True(loaded.Stock.Key!.Equals((product.ProductId, "north")));
        Assert.Same(loaded, Assert.Single(await (await loaded.Stock).Counts));
    }

    [Theory, EveryStore]
    public async Task An_empty_guid_gets_a_version_7_value_and_a_given_one_is_kept(string store)
    {
        await using var test = await CreateAsync(store);
        var (made, given) = (new Ticket(), new Ticket { Id = new(Guid.AllBitsSet) });
        await test.SeedAsync(made, given);

        Assert.Equal(7, made.Id.Value.Version);
        Assert.Equal(made.Id, (await test.ReadAsync<Ticket>(made.Id)).Id);
        Assert.Equal(Guid.AllBitsSet, (await test.ReadAsync<Ticket>(given.Id)).Id.Value);
    }

    [Theory, EveryStore]
    public async Task Zero_is_a_key_where_keys_are_assigned(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Floor(0, "ground"), new Floor(-1, "cellar"));

        Assert.Equal([new(-1, "cellar"), new(0, "ground")], await test.ListAsync<Floor>(f => true));
    }

    [Theory, EveryStore]
    public async Task A_key_may_be_made_of_references_to_new_objects(string store)
    {
        await using var test = await CreateAsync(store);
        var (product, ticket) = (new Product("tea"), new Ticket());
        await test.SeedAsync(new Claim(product, ticket), new Label(product) { Text = "green" });

        Assert.Equal(2, (await test.ChangeAsync<Claim>((product.ProductId, ticket.Id), c => c.Units = 2)).Units);
        Assert.Equal("tea", (await test.ReadAsync<Label>(product.ProductId)).Product.Name);
    }

    [Theory, EveryStore]
    public async Task A_key_may_be_a_private_field_or_lie_in_a_value_object(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Voucher("A-1"), new Seat(new('C', 12)));

        Assert.Equal("A-1", (await test.ReadAsync<Voucher>("A-1")).ToString());
        Assert.Equal(new Place('C', 12), (await test.ReadAsync<Seat>(('C', 12))).Place);
    }

    [Theory, EveryStore]
    public async Task A_wrong_key_type_and_an_unmapped_class_are_named_with_the_fix(string store)
    {
        await using var test = await CreateAsync(store);

        Assert.Contains("The key of Floor is Int32 Number", (await Assert.ThrowsAsync<QueryException>(() => test.ReadAsync<Floor>("1"))).Message);
        Assert.Contains("tuple (ProductId ProductId, String Depot)", (await Assert.ThrowsAsync<QueryException>(() => test.ReadAsync<Stock>(1))).Message);
        Assert.Contains("Map<KeyTests>", (await Assert.ThrowsAsync<MappingException>(() => test.ReadAsync<KeyTests>(1))).Message);
    }

    private static Task<TestStore> CreateAsync(string store) => TestStore.CreateAsync(store, b => b.Map(
        new ProductMap(), new StockMap(), new CountMap(), new TicketMap(), new FloorMap(), new ClaimMap(), new LabelMap(), new VoucherMap(), new SeatMap()));

    public readonly record struct ProductId(long Value);

    private readonly record struct TicketId(Guid Value);

    private readonly record struct Place(char Row, int Number);

    public sealed class Product(string name)
    {
        public ProductId ProductId { get; private set; }

        public string Name { get; } = name;
    }

    public sealed class Stock(ProductId productId, string depot)
    {
        public ProductId ProductId { get; } = productId;

        public string Depot { get; } = depot;

        public int Units { get; set; }

        public RefList<Count> Counts { get; } = new();
    }

    public sealed class Count(Ref<Stock> stock)
    {
        public int Id { get; private set; }

        public Ref<Stock> Stock { get; } = stock;
    }

    // doc: mapping-composite-key
    public sealed partial class StockMap : Map<Stock>
    {
        protected override void Configure(MapBuilder<Stock> map)
        {
            map.Key(s => s.ProductId, s => s.Depot);
            map.Member(s => s.ProductId).References<Product>();
            map.Member(s => s.Depot).MaxLength(40);
        }
    }
    // end

    private sealed class Ticket
    {
        public TicketId Id { get; init; }
    }

    private sealed record Floor(int Number, string Name);

    private sealed class Claim(Ref<Product> product, Ref<Ticket> ticket)
    {
        public Ref<Product> Product { get; } = product;

        public Ref<Ticket> Ticket { get; } = ticket;

        public int Units { get; set; }
    }

    private sealed record Label(Product Product)
    {
        public string? Text { get; set; }
    }

    private sealed class Voucher(string code)
    {
        public override string ToString() => code;
    }

    private sealed record Seat(Place Place);

    private sealed partial class ProductMap : Map<Product>;

    private sealed partial class CountMap : Map<Count>;

    private sealed partial class TicketMap : Map<Ticket>;

    private sealed partial class FloorMap() : Configured<Floor>(map => map.Key(f => f.Number).Assigned());

    private sealed partial class ClaimMap() : Configured<Claim>(map => map.Key(c => c.Product, c => c.Ticket).Columns("Item", "TicketNo"));

    private sealed partial class LabelMap() : Configured<Label>(map => map.Key(l => l.Product));

    private sealed partial class VoucherMap() : Configured<Voucher>(map => map.Key("code"));

    private sealed partial class SeatMap() : Configured<Seat>(map => map.Key(s => s.Place.Row, s => s.Place.Number));
}
