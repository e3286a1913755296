using Portolan;

namespace QuickStart;

// doc: quick-start-model
public sealed class Invoice(string customer)              // plain C#: no base class, attributes or public setters
{
    private readonly List<InvoiceLine> _lines = [];
    public int Id { get; private set; }
    public string Customer { get; } = customer;
    public IReadOnlyList<InvoiceLine> Lines => _lines;    // always loaded with its invoice

    public void Add(string item, decimal price) => _lines.Add(new(item, price));
}

public sealed record InvoiceLine(string Item, decimal Price);

public sealed partial class InvoiceMap : Map<Invoice>     // a map states only what differs from the conventions
{
    protected override void Configure(MapBuilder<Invoice> map) => map.Version();
}
// end
