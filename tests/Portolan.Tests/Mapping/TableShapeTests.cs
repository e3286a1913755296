using Portolan.Chinook;

namespace Portolan.Tests.Mapping;

/// <summary>The names and shapes of tables are a stored format: these tests hold them.</summary>
public sealed partial class TableShapeTests
{
    [Fact]
    public void Chinook_maps_give_the_tables_of_Chinook() => Assert.Equal(
        """
        Album: AlbumId+ Title ArtistId | key AlbumId | ArtistId>Artist | index ArtistId
        Artist: ArtistId+ Name? | key ArtistId
        Customer: CustomerId+ FirstName LastName Company? Address? City? State? Country? PostalCode? Phone? Fax? Email SupportRepId? | key CustomerId | SupportRepId>Employee | index SupportRepId
        Employee: EmployeeId+ FirstName LastName Title? ReportsTo? BirthDate? HireDate? Address? City? State? Country? PostalCode? Phone? Fax? Email? | key EmployeeId | ReportsTo>Employee | index ReportsTo
        Genre: GenreId+ Name? | key GenreId
        Invoice: InvoiceId+ CustomerId InvoiceDate BillingAddress? BillingCity? BillingState? BillingCountry? BillingPostalCode? Total | key InvoiceId | CustomerId>Customer | index CustomerId
        InvoiceLine: InvoiceLineId+ TrackId UnitPrice Quantity InvoiceId | key InvoiceLineId | TrackId>Track | InvoiceId>Invoice | index TrackId | index InvoiceId
        MediaType: MediaTypeId+ Name? | key MediaTypeId
        Playlist: PlaylistId+ Name? | key PlaylistId
        PlaylistTrack: PlaylistId TrackId | key PlaylistId,TrackId | TrackId>Track | PlaylistId>Playlist | index TrackId
        Track: TrackId+ Name AlbumId? MediaTypeId GenreId? Composer? Milliseconds Bytes? UnitPrice | key TrackId | AlbumId>Album | MediaTypeId>MediaType | GenreId>Genre | index AlbumId | index MediaTypeId | index GenreId
        """,
        Models.Of(ChinookMaps.All()).Describe());

    [Fact]
    public void Conventions_name_the_tables_of_an_aggregate() => Assert.Equal(
        """
        Order: Id+ Note TotalAmount? TotalCurrency? GiftTo? GiftFrom? GiftPresent Terms? | key Id
        OrderFees: OrderId Name Amount Currency | key OrderId,Name | OrderId>Order
        OrderNote: OrderId Position Text Due? | key OrderId,Position | OrderId>Order
        OrderTags: OrderId Position Value | key OrderId,Position | OrderId>Order
        Parcel: Id OrderId | key Id | OrderId>Order | index OrderId
        ParcelWeights: ParcelId Position Value | key ParcelId,Position | ParcelId>Parcel
        """,
        Models.Of(new OrderMap()).Describe());

    [Fact]
    public void A_generic_map_takes_its_table_and_key_type_at_run_time()
    {
        var model = Models.Of(Naming.SnakeCase, new RowMap<Guid>("UserLogins"), new RowMap<string>(Naming.Exact("StaffLogins")));

        Assert.Equal("StaffLogins: id+ account_id secret? | key id\nuser_logins: id+ account_id secret? | key id", model.Describe());
        var (entity, row) = (model.Get(typeof(Row<string>)), new Storage.Value[3]);
        entity.Write(new Row<string>("ann"), row);
        var copy = (Row<string>)entity.Create!(null);
        entity.Read(copy, row);
        Assert.Equal("ann", copy.AccountId);
    }

    [Fact]
    public void Bindings_reach_captured_parameters_structs_and_base_classes()
    {
        var entity = Models.Of(new OrderMap()).Get(typeof(Order));
        var row = new Storage.Value[entity.Layout.Slots.Count];
        entity.Write(new Order("rush") { Id = new(7), Total = new(1.5m, "EUR"), Gift = new(null, null) }, row);

        var copy = (Order)entity.Create!(null);
        entity.Read(copy, row);

        Assert.Equal((new OrderId(7), "rush", new Money(1.5m, "EUR"), new Gift(null, null)), (copy.Id, copy.Describe(), copy.Total, copy.Gift));
    }

    internal readonly record struct OrderId(int Value);

    internal readonly record struct Money(decimal Amount, string Currency);

    internal sealed record Gift(string? To, string? From);

    internal sealed record OrderNote(string Text, DateOnly? Due);

    internal abstract class Entity<TId>
        where TId : struct
    {
        public TId Id { get; init; }
    }

    internal sealed class Row<TId>(TId accountId)
        where TId : notnull
    {
        public long Id { get; private set; }

        public TId AccountId { get; } = accountId;

        public byte[]? Secret { get; set; }
    }

    private sealed class Order(string note) : Entity<OrderId>
    {
        public Money? Total { get; init; }

        public Gift? Gift { get; init; }

        public Ref<string>? Terms { get; init; }

        public HashSet<string> Tags { get; } = [];

        public Dictionary<string, Money> Fees { get; } = [];

        public IReadOnlyList<OrderNote> Notes { get; } = [];

        public List<Parcel> Parcels { get; } = [];

        public string Describe() => note;
    }

    private sealed class Parcel
    {
        public Guid Id { get; init; }

        public int[] Weights { get; init; } = [];
    }

    private sealed partial class OrderMap : Map<Order>;

    internal sealed partial class RowMap<TId>(string table) : Map<Row<TId>>
        where TId : notnull
    {
        protected override void Configure(MapBuilder<Row<TId>> map) => map.Table(table);
    }
}
