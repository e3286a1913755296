using System.Text.Json.Serialization;

namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed class Customer(string email)
{
    public int Id { get; private set; }

    public string Email { get; set; } = email;

    public string Name { get; set; } = "Ann";

    public int Visits { get; set; } = 1;

    public bool IsActive { get; set; } = true;

    public Address? Home { get; set; }

    public Wishes Wishes { get; set; } = new();

    public RefList<Order> Orders { get; } = new();
}

public sealed class Address(string street, string city)
{
    public string Street { get; set; } = street;

    public string City { get; set; } = city;
}

public sealed class Wishes
{
    public List<string> Products { get; set; } = [];
}

[JsonSerializable(typeof(Wishes))]
public sealed partial class ShopJson : JsonSerializerContext;

public sealed class Order(string code)
{
    public int Id { get; private set; }

    public string Code { get; set; } = code;

    public int Revision { get; set; }

    public Ref<Customer>? Customer { get; set; }

    public List<Line> Lines { get; } = [];

    public List<string> Stops { get; } = [];

    public RefList<Label> Labels { get; } = new();

    public static Order With(string code, params string[] products)
    {
        var order = new Order(code);
        order.Lines.AddRange(products.Select(product => new Line(product)));
        return order;
    }
}

public sealed class Line(string product)
{
    public int Id { get; private set; }

    public string Product { get; } = product;

    public int Quantity { get; set; } = 1;

    public List<Remark> Remarks { get; } = [];
}

public sealed class Remark(string text)
{
    public Guid Id { get; private set; }

    public string Text { get; set; } = text;
}

public sealed class Label(string name)
{
    public int Id { get; private set; }

    public string Name { get; } = name;

    public RefList<Order> Orders { get; } = new();
}

public sealed partial class CustomerMap : Map<Customer>
{
    protected override void Configure(MapBuilder<Customer> map)
    {
        map.Member(c => c.Email).MaxLength(40).Unique();
        map.Member(c => c.Wishes).AsJson(ShopJson.Default.Wishes);
    }
}

public sealed partial class OrderMap : Map<Order>
{
    protected override void Configure(MapBuilder<Order> map)
    {
        map.Member(o => o.Code).MaxLength(20).Unique();
        map.Owns(o => o.Lines).KeepOrder();
        map.Version(o => o.Revision);
    }
}

public sealed partial class LabelMap : Map<Label>;

public static class Shop
{
    public static Task<TestStore> CreateAsync(string store, Action<DataStoreBuilder>? more = null) => TestStore.CreateAsync(store, builder =>
    {
        builder.Map(new CustomerMap(), new OrderMap(), new LabelMap());
        more?.Invoke(builder);
    });

    /// <summary>What a new session finds.</summary>
    public static async Task<T> StoredAsync<T>(this TestStore test, object key)
        where T : class
    {
        await using var session = test.Store.OpenSession();
        return await session.GetAsync<T>(key);
    }

    public static async Task<List<T>> AllAsync<T>(this TestStore test)
        where T : class
    {
        await using var session = test.Store.OpenSession();
        return await session.Repository<T>().ListAsync(new(_ => true));
    }

    /// <summary>Saves, and gives the statements that it took.</summary>
    public static async Task<int> CountSaveAsync(this DataSession session)
    {
        var before = session.StatementCount;
        await session.SaveAsync();
        return session.StatementCount - before;
    }

    public static string[] Products(this Order order) => [.. order.Lines.Select(line => line.Product)];
}
