namespace Portolan.Files.Saver;

public sealed class Supplier(string name)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public string? PostCode { get; set; }

    public decimal? Credit { get; set; }

    public DateOnly? Since { get; set; }

    public bool? Active { get; set; }
}

public sealed class Product(string name, Ref<Supplier> supplier)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public Ref<Supplier> Supplier { get; set; } = supplier;
}

public sealed partial class SupplierMap : Map<Supplier>;

public sealed partial class ProductMap : Map<Product>;
