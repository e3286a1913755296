using Portolan;

namespace RestMapper;

/// <summary>Lives behind another team's REST API.</summary>
public sealed class Supplier(string name, string country)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public string Country { get; set; } = country;

    public RefList<Product> Products { get; } = new();
}

/// <summary>Lives in our own store.</summary>
public sealed class Product(string name, Ref<Supplier> supplier)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public Ref<Supplier> Supplier { get; set; } = supplier;
}

public sealed partial class SupplierMap : Map<Supplier>
{
    protected override void Configure(MapBuilder<Supplier> map) => map.Version();
}

public sealed partial class ProductMap : Map<Product>;
