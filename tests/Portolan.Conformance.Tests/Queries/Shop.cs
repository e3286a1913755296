namespace Portolan.Conformance.Tests.Queries;

public enum Colour
{
    Red = 1,
    Blue = 2,
    Amber = 3,
}

[Flags]
public enum Traits
{
    None = 0,
    Fragile = 1,
    Heavy = 2,
    Cold = 4,
}

public readonly record struct Sku(string Code);

public sealed record Size(int Width, int Height);

public sealed record Place(string? City, string? Country);

public sealed class Maker(string name, string? country = null)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public string? Country { get; set; } = country;

    public Ref<Maker>? Parent { get; set; }

    public RefList<Article> Articles { get; } = new();
}

public sealed class Article(string name, decimal price, Colour colour)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public decimal Price { get; set; } = price;

    public Colour Colour { get; set; } = colour;

    public Colour Trim { get; set; } = Colour.Red;

    public Traits Traits { get; set; }

    public Sku Sku { get; set; } = new("none");

    public string? Note { get; set; }

    public int? Stock { get; set; }

    public double Weight { get; set; }

    public char Grade { get; set; } = 'B';

    public bool IsLive { get; set; } = true;

    public bool IsNew { get; set; }

    public DateTime Added { get; set; } = new(2024, 1, 31, 8, 30, 15);

    public DateOnly? Expires { get; set; }

    public DateTimeOffset Checked { get; set; } = new(2024, 3, 1, 0, 30, 0, TimeSpan.FromHours(2));

    public Size? Size { get; set; }

    public Ref<Maker>? Maker { get; set; }

    public Ref<string>? Manual { get; set; }

    public List<string> Tags { get; } = [];

    public Dictionary<string, string> Facts { get; } = [];

    public RefList<Shelf> Shelves { get; } = new();

    public int Revision { get; private set; }

    public string Label => $"{Name} ({Colour})";
}

public sealed class Shelf(string name)
{
    public Guid Id { get; private set; }

    public string Name { get; set; } = name;

    public RefList<Article> Articles { get; } = new();
}

public sealed class Buyer(string name, Place? home)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public Place? Home { get; set; } = home;

    public RefList<Sale> Sales { get; } = new();
}

public sealed class Sale(Ref<Buyer> buyer, DateTime? paid)
{
    public int Id { get; private set; }

    public Ref<Buyer> Buyer { get; } = buyer;

    public DateTime? Paid { get; set; } = paid;

    public List<SaleLine> Lines { get; } = [];

    public int Revision { get; private set; }
}

public sealed class SaleLine(Ref<Article> article, int quantity)
{
    public int Id { get; private set; }

    public Ref<Article> Article { get; } = article;

    public int Quantity { get; set; } = quantity;
}

public sealed class Recipient(int messageId, int buyerId)
{
    public int MessageId { get; } = messageId;

    public int BuyerId { get; } = buyerId;

    public bool IsRead { get; set; }

    public string? Greeting { get; set; }
}

public sealed partial class MakerMap : Map<Maker>;

public sealed partial class BuyerMap : Map<Buyer>;

public sealed partial class ShelfMap : Map<Shelf>
{
    protected override void Configure(MapBuilder<Shelf> map) => map.HasMany(s => s.Articles).Through("ShelfArticle", "ShelfId", "ArticleId");
}

public sealed partial class ArticleMap : Map<Article>
{
    protected override void Configure(MapBuilder<Article> map)
    {
        map.Member(a => a.Name).MaxLength(40);
        map.Member(a => a.Price).Precision(10, 2);
        map.Member(a => a.Trim).AsText();
        map.Member(a => a.IsNew).Convert(isNew => isNew ? "Y" : "N", text => text == "Y");
        map.Version(a => a.Revision);
    }
}

public sealed partial class SaleMap : Map<Sale>
{
    protected override void Configure(MapBuilder<Sale> map) => map.Version(s => s.Revision);
}

public sealed partial class RecipientMap : Map<Recipient>
{
    protected override void Configure(MapBuilder<Recipient> map) => map.Key(r => r.MessageId, r => r.BuyerId);
}
