namespace Portolan.Chinook;

/// <summary>Maps onto Chinook's tables. PostgreSQL's Chinook takes the same ones under <see cref="Naming.SnakeCase"/>.</summary>
public static class ChinookMaps
{
    public static Map[] All() =>
    [
        new ArtistMap(), new AlbumMap(), new GenreMap(), new MediaTypeMap(), new TrackMap(), new PlaylistMap(), new EmployeeMap(), new CustomerMap(), new InvoiceMap(),
    ];

    /// <summary>Chinook calls the street <c>Address</c>, and has no presence column.</summary>
    internal static void Address<T>(this MapBuilder<T> map, string member, string prefix)
    {
        map.Field(member).Column(prefix).WithoutPresenceColumn();
        map.Field($"{member}.Street").Column(prefix + "Address").MaxLength(70);
        map.Field($"{member}.City").MaxLength(40);
        map.Field($"{member}.State").MaxLength(40);
        map.Field($"{member}.Country").MaxLength(40);
        map.Field($"{member}.PostalCode").MaxLength(10);
    }
}

public sealed partial class ArtistMap : Map<Artist>
{
    protected override void Configure(MapBuilder<Artist> map)
    {
        map.Key(a => a.Id).Column("ArtistId");
        map.Member(a => a.Name).MaxLength(120);
    }
}

public sealed partial class AlbumMap : Map<Album>
{
    protected override void Configure(MapBuilder<Album> map)
    {
        map.Key(a => a.Id).Column("AlbumId");
        map.Member(a => a.Title).MaxLength(160);
    }
}

public sealed partial class GenreMap : Map<Genre>
{
    protected override void Configure(MapBuilder<Genre> map)
    {
        map.Key(g => g.Id).Column("GenreId");
        map.Member(g => g.Name).MaxLength(120);
    }
}

public sealed partial class MediaTypeMap : Map<MediaType>
{
    protected override void Configure(MapBuilder<MediaType> map)
    {
        map.Key(m => m.Id).Column("MediaTypeId");
        map.Member(m => m.Name).MaxLength(120);
    }
}

public sealed partial class TrackMap : Map<Track>
{
    protected override void Configure(MapBuilder<Track> map)
    {
        map.Key(t => t.Id).Column("TrackId");
        map.Member(t => t.Name).MaxLength(200);
        map.Member(t => t.Composer).MaxLength(220);
        map.Member(t => t.Price).Column("UnitPrice").Precision(10, 2);
    }
}

public sealed partial class PlaylistMap : Map<Playlist>
{
    protected override void Configure(MapBuilder<Playlist> map)
    {
        map.Key(p => p.Id).Column("PlaylistId");
        map.Member(p => p.Name).MaxLength(120);
        map.HasMany(p => p.Tracks).Through("PlaylistTrack", "PlaylistId", "TrackId");
    }
}

public sealed partial class EmployeeMap : Map<Employee>
{
    protected override void Configure(MapBuilder<Employee> map)
    {
        map.Key(e => e.Id).Column("EmployeeId");
        map.Member(e => e.FirstName).MaxLength(20);
        map.Member(e => e.LastName).MaxLength(20);
        map.Member(e => e.Title).MaxLength(30);
        map.Member(e => e.Phone).MaxLength(24);
        map.Member(e => e.Fax).MaxLength(24);
        map.Member(e => e.Email).MaxLength(60);
        map.References(e => e.Manager).ForeignKey("ReportsTo");
        map.Address(nameof(Employee.Address), prefix: "");
    }
}

public sealed partial class CustomerMap : Map<Customer>
{
    protected override void Configure(MapBuilder<Customer> map)
    {
        map.Key(c => c.Id).Column("CustomerId");
        map.Member(c => c.FirstName).MaxLength(40);
        map.Member(c => c.LastName).MaxLength(20);
        map.Member(c => c.Company).MaxLength(80);
        map.Member(c => c.Phone).MaxLength(24);
        map.Member(c => c.Fax).MaxLength(24);
        map.Member(c => c.Email).MaxLength(60);
        map.Address(nameof(Customer.Address), prefix: "");
    }
}

public sealed partial class InvoiceMap : Map<Invoice>
{
    protected override void Configure(MapBuilder<Invoice> map)
    {
        map.Key(i => i.Id).Column("InvoiceId");
        map.Member(i => i.CustomerId).References<Customer>();
        map.Member(i => i.Date).Column("InvoiceDate");
        map.Member(i => i.Total).Precision(10, 2);
        map.Address(nameof(Invoice.Billing), prefix: "Billing");
        map.Owns(i => i.Lines, line =>
        {
            line.Key(l => l.Id).Column("InvoiceLineId");
            line.Member(l => l.UnitPrice).Precision(10, 2);
        });
    }
}
