using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Portolan.Native;

internal enum Grade
{
    Plain,
    Gold,
}

internal readonly record struct BuyerId(int Value);

internal sealed record Address(string City, string? Street);

internal sealed class Buyer(string name, Grade grade)
{
    public BuyerId Id { get; private set; }

    public string Name { get; } = name;

    public Grade Grade { get; } = grade;

    public Address? Home { get; init; }

    public List<string> Wishes { get; init; } = [];

    public RefList<Sale> Sales { get; } = new();
}

internal sealed class Sale(Ref<Buyer> buyer, DateTime date, decimal total) : IValidatableObject
{
    public Guid Id { get; private set; }

    public Ref<Buyer> Buyer { get; } = buyer;

    public DateTime Date { get; } = date;

    public DateOnly Due { get; } = DateOnly.FromDateTime(date).AddDays(30);

    public DateTimeOffset Booked { get; } = new(date, TimeSpan.Zero);

    public TimeSpan Took { get; } = TimeSpan.FromMinutes(date.Month);

    public decimal Total { get; set; } = total;

    public decimal? Discount { get; set; }

    public List<Item> Items { get; } = [];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => Total < 0 ? [new("It is negative.", [nameof(Total)])] : [];
}

internal sealed record Item(string Name, int Count);

internal sealed record SaleRow(string Buyer, decimal Total);

internal sealed record BuyerRow(string Name, int Sales, List<decimal> Totals);

internal sealed record YearRow(int Year, decimal Total);

[JsonSerializable(typeof(List<string>))]
internal sealed partial class ShopJson : JsonSerializerContext;

internal sealed partial class BuyerMap : Map<Buyer>
{
    protected override void Configure(MapBuilder<Buyer> map)
    {
        map.Member(b => b.Name).MaxLength(40).Unique();
        map.Member(b => b.Grade).AsText();
        map.Member(b => b.Wishes).AsJson(ShopJson.Default.ListString);
    }
}

internal sealed partial class SaleMap : Map<Sale>
{
    protected override void Configure(MapBuilder<Sale> map)
    {
        map.Member(s => s.Total).Precision(10, 2);
        map.Filter("priced", s => s.Total >= 0m);
        map.Version();
    }
}
