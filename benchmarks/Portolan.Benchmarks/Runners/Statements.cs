namespace Portolan.Benchmarks.Runners;

/// <summary>The SQL of the runners that write their own.</summary>
public sealed class Statements(Database database)
{
    private const string Tracks = "SELECT TrackId, Name, AlbumId, MediaTypeId, GenreId, Composer, Milliseconds, Bytes, UnitPrice FROM Track";

    public string Find { get; } = database.Spell($"{Tracks} WHERE TrackId = @id");

    public string Album { get; } = database.Spell($"{Tracks} WHERE AlbumId = @id ORDER BY Name, TrackId");

    public string AllTracks { get; } = database.Spell(Tracks);

    public string FirstTracks { get; } = database.Spell($"{Tracks} WHERE TrackId <= @id");

    public string Invoices { get; } = database.Spell(
        "SELECT InvoiceId, CustomerId, InvoiceDate, BillingAddress, BillingCity, BillingState, BillingCountry, BillingPostalCode, Total FROM Invoice");

    public string Lines { get; } = database.Spell("SELECT InvoiceLineId, InvoiceId, TrackId, UnitPrice, Quantity FROM InvoiceLine ORDER BY InvoiceLineId");

    public string Edit { get; } = database.Spell("UPDATE Track SET Milliseconds = @Milliseconds WHERE TrackId = @TrackId");

    public string InsertInvoice { get; } = database.Spell(
        "INSERT INTO Invoice (CustomerId, InvoiceDate, BillingAddress, BillingCity, BillingState, BillingCountry, BillingPostalCode, Total) "
        + "VALUES (@CustomerId, @InvoiceDate, @BillingAddress, @BillingCity, @BillingState, @BillingCountry, @BillingPostalCode, @Total) RETURNING InvoiceId");

    public string InsertLine { get; } = database.Spell(
        "INSERT INTO InvoiceLine (InvoiceId, TrackId, UnitPrice, Quantity) VALUES (@InvoiceId, @TrackId, @UnitPrice, @Quantity) RETURNING InvoiceLineId");

    public string InsertReading { get; } = database.Spell("INSERT INTO Reading (Sensor, Taken, Level, Note) VALUES (@Sensor, @Taken, @Level, @Note)");
}
