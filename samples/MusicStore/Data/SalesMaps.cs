using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Data;

public sealed partial class CustomerMap : Map<Customer>
{
    protected override void Configure(MapBuilder<Customer> map)
    {
        map.Key(c => c.Id).Column("CustomerId");
        map.Member(c => c.Email).MaxLength(Customer.MaxEmailLength);
        map.Member(c => c.FirstName).MaxLength(Customer.MaxFirstNameLength);
        map.Member(c => c.LastName).MaxLength(Customer.MaxLastNameLength);
        map.Member(c => c.Address.Street).Column("Address").MaxLength(Address.MaxStreetLength);
        map.Member(c => c.Address.City).Column("City").MaxLength(Address.MaxPlaceLength);
        map.Member(c => c.Address.State).Column("State").MaxLength(Address.MaxPlaceLength);
        map.Member(c => c.Address.PostalCode).Column("PostalCode").MaxLength(Address.MaxPostalCodeLength);
        map.Member(c => c.Address.Country).Column("Country").MaxLength(Address.MaxPlaceLength);
        map.Unique(c => c.Email);
    }
}

public sealed partial class InvoiceMap : Map<Invoice>
{
    protected override void Configure(MapBuilder<Invoice> map)
    {
        map.Key(i => i.Id).Column("InvoiceId");
        map.Member(i => i.Date).Column("InvoiceDate");
        map.Member(i => i.Billing.Street).Column("BillingAddress");
        map.Member(i => i.Discount!.Code).MaxLength(Coupon.MaxCodeLength);
        map.Member(i => i.Discount!.Amount).Precision(10, 2);
        map.Member(i => i.Total).Precision(10, 2);
        map.Owns(i => i.Lines);
    }
}

public sealed partial class InvoiceLineMap : Map<InvoiceLine>
{
    protected override void Configure(MapBuilder<InvoiceLine> map)
    {
        map.Key(l => l.Id).Column("InvoiceLineId");
        map.Member(l => l.UnitPrice).Precision(10, 2);
    }
}

public sealed partial class CartMap : Map<Cart>
{
    protected override void Configure(MapBuilder<Cart> map) => map.Version();
}

public sealed partial class CouponMap : Map<Coupon>
{
    protected override void Configure(MapBuilder<Coupon> map)
    {
        map.Key(c => c.Code).MaxLength(Coupon.MaxCodeLength);
        map.Version();
    }
}
