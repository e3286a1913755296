using MySqlConnector;

namespace Portolan.Servers.Tests.MySql;

/// <summary>Columns of types that Portolan would not have chosen.</summary>
public sealed partial class ExistingTypeTests
{
    private static readonly string Table = $"""
        CREATE TABLE Relic (
            Id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, Small TINYINT(1) NOT NULL, Flag BIT(1) NOT NULL, Weight FLOAT NOT NULL, Price DECIMAL(6, 2) NOT NULL,
            Packed BINARY(16) NOT NULL, Native {MySqlServer.GuidType} NOT NULL, Label CHAR(36) NOT NULL, Size ENUM('small', 'large', 'medium') NOT NULL,
            Stamp TIMESTAMP(6) NULL, Seconds DATETIME NOT NULL, Lasts TIME(6) NOT NULL)
        """;

    private static readonly Guid Early = new("00000001-0000-1000-8000-00000000000f");
    private static readonly Guid Late = new("01000000-0000-1000-8000-000000000002");
    private static readonly DateTimeOffset Noon = new(2024, 3, 1, 12, 0, 0, TimeSpan.Zero);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, OnStores(Stores.MySql)]
    public async Task They_keep_and_compare_values_whatever_the_drivers_options(string store)
    {
        await using var test = await CreateAsync(store);
        var connectionString = test.Database.ConnectionString;

        // doc: mysql-data-source
        await using var source = new MySqlDataSource(connectionString);
        await using var shared = new DataStoreBuilder().UseMySql(source).Map(new RelicMap()).Build();
        // end
        var (first, second) = (new Relic { Packed = Late, Native = Late, Size = "small" }, new Relic { Small = 7, Flag = true, Weight = 0.1f, Size = "large", Lasts = TimeSpan.FromHours(-30.5) });
        await test.SeedAsync(first, second);

        foreach (var each in new[] { test.Store, shared })
        {
            await using var session = each.OpenSession();
            var relics = session.Query<Relic>();
            Assert.Equal([first, second], await relics.OrderBy(r => r.Id).ToListAsync(Token));
            Assert.Equal(second, await relics.Where(r => r.Small == 7 && r.Flag && r.Weight == 0.1f && r.Packed == Early && r.Lasts < TimeSpan.Zero && r.Stamp == Noon).SingleAsync(Token));
            Assert.Equal([-4, -3], await relics.OrderBy(r => r.Id).Select(r => r.Id - 5).ToListAsync(Token));
            Assert.Equal([Early, Late], await relics.OrderBy(r => r.Native).Select(r => r.Native).ToListAsync(Token));
            Assert.Equal([Early, Late], await relics.OrderBy(r => r.Packed).Select(r => r.Packed).ToListAsync(Token));
            Assert.Equal(["large", "small"], await relics.OrderBy(r => r.Size).Select(r => r.Size).ToListAsync(Token));
            Assert.Equal(1, await relics.Where(r => new[] { Late, Guid.Empty }.Contains(r.Packed)).CountAsync(Token));
        }

        // The server's zone is not UTC.
        Assert.Equal(Noon.ToUnixTimeSeconds(), await test.Database.ScalarAsync<long>("SELECT MAX(UNIX_TIMESTAMP(Stamp)) FROM Relic"));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task A_value_that_the_column_would_change_is_refused(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Relic { Price = 0.25m });
        (Relic Relic, string Member)[] misfits =
        [
            (new() { Price = 1.005m }, "Price"), (new() { Price = 10_000m }, "Price"), (new() { Label = "padded " }, "Label"), (new() { Label = new string('x', 37) }, "Label"),
            (new() { Small = 128 }, "Small"), (new() { Size = "huge" }, "Size"), (new() { Lasts = TimeSpan.FromDays(40) }, ""), (new() { Stamp = DateTimeOffset.MinValue }, "Stamp"),
        ];

        foreach (var (relic, member) in misfits)
        {
            Assert.Contains(member, (await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(relic))).Message, StringComparison.Ordinal);
        }

        await using var session = test.Store.OpenSession();
        var error = await Assert.ThrowsAsync<InvalidEntityException>(() => session.Query<Relic>().UpdateAsync(u => u.Set(r => r.Price, r => r.Price * 0.5m), Token));
        Assert.Contains("Relic.Price", error.Message, StringComparison.Ordinal);
        Assert.Equal(0.25m, (await session.Query<Relic>().SingleAsync(Token)).Price);
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task A_column_that_another_process_widens_takes_wider_values_at_once(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Relic());
        await test.Database.ExecuteAsync("ALTER TABLE Relic MODIFY Price DECIMAL(7, 3) NOT NULL");

        await test.SeedAsync(new Relic { Price = 1.005m });

        Assert.Equal(1.005m, await test.Database.ScalarAsync<decimal>("SELECT MAX(Price) FROM Relic"));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task A_zero_date_is_an_error_that_names_its_member(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Relic());
        await test.Database.ExecuteAsync("SET sql_mode = ''; UPDATE Relic SET Seconds = '0000-00-00'");
        await using var session = test.Store.OpenSession();

        Assert.Contains("Relic.Seconds", (await Assert.ThrowsAsync<MappingException>(() => session.Query<Relic>().ToListAsync(Token))).Message, StringComparison.Ordinal);
    }

    private static async Task<TestStore> CreateAsync(string store)
    {
        var test = await TestStore.CreateAsync(store, b => b.Map(new RelicMap()), createSchema: false);
        await test.Database.ExecuteAsync(Table);
        return test;
    }

    public sealed record Relic
    {
        public int Id { get; private set; }

        public int Small { get; init; }

        public bool Flag { get; init; }

        public float Weight { get; init; } = 16_777_216f;

        public decimal Price { get; init; }

        public Guid Packed { get; init; } = Early;

        public Guid Native { get; init; } = Early;

        public string Label { get; init; } = "not a Guid";

        public string Size { get; init; } = "medium";

        public DateTimeOffset? Stamp { get; init; } = Noon;

        public DateTime Seconds { get; init; } = new(2024, 1, 2, 3, 4, 5);

        public TimeSpan Lasts { get; init; } = TimeSpan.FromMicroseconds(1);
    }

    private sealed partial class RelicMap : Map<Relic>;
}
