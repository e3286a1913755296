using Portolan.Benchmarks.Runners;

namespace Portolan.Benchmarks;

/// <summary>A piece of work, the same for every runner.</summary>
public abstract class Work(string id, string title)
{
    public string Id => id;

    public string Title => title;

    /// <summary>Whether each run needs <see cref="ResetAsync"/> first, which is not timed.</summary>
    public virtual bool NeedsReset => false;

    public static IReadOnlyList<Work> All { get; } =
    [
        new Find(),
        new Read<Track>("album", "An album's tracks by lambda, sorted, tracked", (r, n) => r.AlbumAsync(1 + (n % 347)), Describe),
        new Read<Track>("prepared", "The same, prepared", (r, n) => r.PreparedAlbumAsync(1 + (n % 347)), Describe, r => r.CanPrepare),
        new Read<Track>("read-only", "3,503 tracks, read-only", (r, _) => r.AllTracksAsync(), Describe),
        new Read<Track>("tracked", "3,503 tracks, tracked", (r, _) => r.TrackedTracksAsync(), Describe, r => r.CanTrack),
        new Read<Invoice>("invoices", "412 invoices with 2,240 lines, tracked", (r, _) => r.InvoicesAsync(), Describe),
        new Edit(),
        new Save(),
        new Bulk(),
    ];

    public virtual bool Suits(Runner runner) => true;

    public virtual Task ResetAsync(Database database) => Task.CompletedTask;

    /// <summary>Does the work once. <paramref name="number"/> counts the runs, and varies the key that is asked for.</summary>
    public abstract ValueTask RunAsync(Runner runner, int number);

    /// <summary>Does the work once and describes its outcome, which must be the baseline's.</summary>
    public abstract Task<string> OutcomeAsync(Runner runner, Database database);

    private static string Describe(Track t) => $"{t.TrackId} {t.Name} {t.AlbumId} {t.MediaTypeId} {t.GenreId} {t.Composer} {t.Milliseconds} {t.Bytes} {t.UnitPrice:F2}";

    private static string Describe(Invoice i) =>
        $"{i.InvoiceId} {i.CustomerId} {i.InvoiceDate:s} {i.BillingAddress} {i.BillingCity} {i.BillingState} {i.BillingCountry} {i.BillingPostalCode} {i.Total:F2} "
        + string.Join(',', i.Lines.Select(l => $"{l.InvoiceLineId} {l.InvoiceId} {l.TrackId} {l.UnitPrice:F2} {l.Quantity}").Order());

    private sealed class Find() : Work("find", "Find by key, tracked")
    {
        public override async ValueTask RunAsync(Runner runner, int number) => await runner.FindAsync(1 + (number % 3503));

        public override async Task<string> OutcomeAsync(Runner runner, Database database) => Describe(await runner.FindAsync(1));
    }

    private sealed class Read<T>(string id, string title, Func<Runner, int, Task<List<T>>> read, Func<T, string> describe, Func<Runner, bool>? suits = null) : Work(id, title)
    {
        public override bool Suits(Runner runner) => suits?.Invoke(runner) ?? true;

        public override ValueTask RunAsync(Runner runner, int number) => new(read(runner, number));

        // Where the work asks for an order, the first album has the same one under every collation.
        public override async Task<string> OutcomeAsync(Runner runner, Database database)
        {
            var rows = (await read(runner, 0)).Select(describe);
            return string.Join('\n', Id is "album" or "prepared" ? rows : rows.Order());
        }
    }

    private sealed class Edit() : Work("edit", "Load 500, change 50, save")
    {
        public override ValueTask RunAsync(Runner runner, int number) => new(runner.EditAsync());

        public override async Task<string> OutcomeAsync(Runner runner, Database database)
        {
            var before = await database.ScalarAsync("SELECT SUM(Milliseconds) FROM Track");
            await runner.EditAsync();
            return $"{await database.ScalarAsync("SELECT SUM(Milliseconds) FROM Track") - before} ms longer";
        }
    }

    private sealed class Save() : Work("save", "Save 1,000 new invoices of 5 lines")
    {
        private List<Invoice> _invoices = [];

        public override bool NeedsReset => true;

        public override Task ResetAsync(Database database)
        {
            _invoices = [.. Enumerable.Range(0, 1000).Select(Create)];
            return database.ExecuteAsync("DELETE FROM InvoiceLine WHERE InvoiceId > 412; DELETE FROM Invoice WHERE InvoiceId > 412");
        }

        public override ValueTask RunAsync(Runner runner, int number) => new(runner.SaveAsync(_invoices));

        public override async Task<string> OutcomeAsync(Runner runner, Database database)
        {
            await ResetAsync(database);
            await runner.SaveAsync(_invoices);
            var stored = await database.ScalarAsync("SELECT SUM(InvoiceLineId * (TrackId + 1.0) + InvoiceId) FROM InvoiceLine WHERE InvoiceId > 412");
            var keysAgree = stored == _invoices.Sum(i => i.Lines.Sum(l => (l.InvoiceLineId * (l.TrackId + 1L)) + i.InvoiceId));
            var outcome = $"{await database.ScalarAsync("SELECT COUNT(*) FROM InvoiceLine")} lines, keys agree: {keysAgree}";
            await ResetAsync(database);
            return outcome;
        }

        private static Invoice Create(int n)
        {
            var invoice = new Invoice { CustomerId = 1 + (n % 59), InvoiceDate = new DateTime(2030, 1, 1).AddHours(n), Total = 4.95m };
            (invoice.BillingAddress, invoice.BillingCity, invoice.BillingState, invoice.BillingCountry, invoice.BillingPostalCode) = ($"{n} Quay Street", "Cork", "Munster", "Ireland", "T12");
            invoice.Lines.AddRange(Enumerable.Range(0, 5).Select(i => new InvoiceLine { TrackId = 1 + (((n * 5) + i) % 3503), UnitPrice = 0.99m, Quantity = 1 }));
            return invoice;
        }
    }

    private sealed class Bulk() : Work("bulk", "Bulk insert 100,000 rows")
    {
        public override bool NeedsReset => true;

        private List<Reading> Readings => field ??=
            [.. Enumerable.Range(0, 100_000).Select(n => new Reading { Sensor = n % 100, Taken = new DateTime(2030, 1, 1).AddSeconds(n), Level = n / 8.0, Note = $"reading {n}" })];

        public override bool Suits(Runner runner) => runner.CanBulkInsert;

        public override Task ResetAsync(Database database) => database.ExecuteAsync(database.Store == Stores.Sqlite ? "DELETE FROM Reading" : "TRUNCATE TABLE Reading");

        public override ValueTask RunAsync(Runner runner, int number) => new(runner.BulkInsertAsync(Readings));

        public override async Task<string> OutcomeAsync(Runner runner, Database database)
        {
            await ResetAsync(database);
            await runner.BulkInsertAsync(Readings);
            return $"{await database.ScalarAsync("SELECT SUM(Sensor + Level * 8 + LENGTH(Note)) FROM Reading")}";
        }
    }
}
