using Portolan.Sql;

namespace Portolan.Sqlite.Tests.Migrations;

public sealed record Ship(int Id, string Name, List<Mast> Masts);

public sealed record Mast(int Id);

public sealed partial class ShipMap(int length) : Map<Ship>
{
    protected override void Configure(MapBuilder<Ship> map) => map.Member(s => s.Name).MaxLength(length);
}

public sealed class RebuildTests : IDisposable
{
    private const string Extras = """
        CREATE TABLE Log (Name TEXT);
        CREATE TABLE Flag (ShipId INT REFERENCES Ship (Id) ON DELETE CASCADE);
        CREATE INDEX ByLowerName ON Ship (lower(Name)) WHERE Id > 0;
        CREATE VIEW Fleet AS SELECT Name FROM Ship;
        CREATE TRIGGER Launched AFTER INSERT ON Ship BEGIN INSERT INTO Log VALUES (CASE WHEN 1 THEN new.Name END); SELECT 1; END;
        """;

    private readonly TempFolder _folder = new();

    private MigrationSet Files => MigrationSet.FromFolder(_folder.Path);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_rebuild_keeps_rows_children_indexes_triggers_views_and_the_key_counter(bool extrasAreInAMigration)
    {
        await using var test = await StartAsync();
        await (extrasAreInAMigration ? File.WriteAllTextAsync(_folder.File("0002_extras.sql"), Extras) : test.Database.ExecuteAsync(Extras));
        await test.Store.Schema.MigrateAsync(Files);
        await test.SeedAsync(new Ship(0, "Dawn", [new(0), new(0)]), new Ship(0, "Sunk", []));
        await test.Database.ExecuteAsync("INSERT INTO Flag VALUES (1); DELETE FROM Ship WHERE Id = 2");
        var wider = test.Open(b => b.Map(new ShipMap(40)));

        var path = await wider.Schema.AddMigrationAsync(_folder.Path, "widen");
        await wider.Schema.MigrateAsync(Files);
        await test.SeedAsync(new Ship(0, "Next", []));

        Assert.Equal(extrasAreInAMigration, (await File.ReadAllTextAsync(path!)).Contains("CREATE TRIGGER Launched"));
        Assert.Equal("VARCHAR(40)|1,3|Dawn,Next|Dawn,Sunk,Next|2|1|1", await test.Database.ScalarAsync<string>("""
            SELECT concat_ws('|', (SELECT type FROM pragma_table_info('Ship') WHERE name = 'Name'), (SELECT group_concat(Id) FROM Ship),
                (SELECT group_concat(Name) FROM Fleet), (SELECT group_concat(Name) FROM Log), (SELECT count(*) FROM ShipMasts), (SELECT count(*) FROM Flag),
                (SELECT count(*) FROM sqlite_schema WHERE name = 'ByLowerName'))
            """));
        await using var session = wider.OpenSession();
        await Assert.ThrowsAsync<ForeignKeyException>(() => session.ExecuteAsync($"DELETE FROM Ship"));
    }

    [Fact]
    public async Task A_rebuild_that_would_lose_a_column_of_this_database_is_refused()
    {
        await using var test = await StartAsync();
        await test.Database.ExecuteAsync("ALTER TABLE Ship ADD COLUMN Port TEXT DEFAULT 'Genoa'; INSERT INTO Ship (Name) VALUES ('Dawn')");
        var wider = test.Open(b => b.Map(new ShipMap(40))).Schema;
        await wider.AddMigrationAsync(_folder.Path, "widen");

        Assert.Contains("would lose the column Port", (await Assert.ThrowsAsync<MigrationException>(() => wider.MigrateAsync(Files))).Message);

        Assert.Equal("Genoa", await test.Database.ScalarAsync<string>("SELECT Port FROM Ship"));
    }

    [Fact]
    public async Task A_migration_that_orphans_rows_is_undone()
    {
        await using var test = await StartAsync();
        await test.SeedAsync(new Ship(0, "Dawn", [new(0)]));
        await File.WriteAllTextAsync(_folder.File("0002_sink.sql"), "DELETE FROM Ship");

        Assert.Contains("rows of ShipMasts", (await Assert.ThrowsAsync<MigrationException>(() => test.Store.Schema.MigrateAsync(Files))).Message);

        Assert.Single(await test.Database.RowsAsync("SELECT * FROM Ship"));
    }

    [Fact]
    public async Task Embedded_migrations_as_the_first_release_wrote_them_are_applied_and_built_on()
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, b => b.Map(new ShipMap(20)), createSchema: false);
        var store = test.Store;

        // doc: embedded-migrations
        var migrations = MigrationSet.FromAssembly(typeof(ShipMap).Assembly, "Migrations");
        await store.Schema.MigrateAsync(migrations);
        // end

        await File.WriteAllTextAsync(_folder.File(migrations.Migrations[0].Name), migrations.Migrations[0].Sql);
        Assert.Null(await store.Schema.AddMigrationAsync(_folder.Path, "nothing"));
        Assert.Equal("The schema matches the maps.", (await store.Schema.CheckAsync()).ToString());
    }

    [Theory]
    [InlineData(0, "SELECT ';'; ; /* ; */ SELECT \"a;\" -- ;", 2)]
    [InlineData(1, "CREATE TRIGGER t AFTER INSERT ON a BEGIN SELECT CASE WHEN 1 THEN new.end END; SELECT [;]; END; SELECT 1", 2)]
    [InlineData(2, "CREATE FUNCTION f() RETURNS int AS $x$ BEGIN RETURN 1; END $x$ LANGUAGE plpgsql; SELECT E'\\';'", 2)]
    [InlineData(4, "CREATE PROCEDURE p() BEGIN IF a THEN SELECT IF(1, 2, 3); END IF; CASE a WHEN 1 THEN DO 1; END CASE; END; # ;\nSELECT '\\';'", 2)]
    [InlineData(0, "CREATE TABLE a (event INT, begin INT); CREATE INDEX i ON event (begin); SELECT 1", 3)]
    public void A_script_is_cut_only_between_statements(int syntax, string script, int count) => Assert.Equal(count, SqlScript.Split(script, (SqlSyntax)syntax).Count);

    private async Task<TestStore> StartAsync()
    {
        var test = await TestStore.CreateAsync(Stores.Sqlite, b => b.Map(new ShipMap(20)), createSchema: false);
        await test.Store.Schema.AddMigrationAsync(_folder.Path, "initial");
        await test.Store.Schema.MigrateAsync(Files);
        return test;
    }
}
