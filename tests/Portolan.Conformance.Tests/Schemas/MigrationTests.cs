namespace Portolan.Conformance.Tests.Schemas;

public sealed class Memo
{
    public int Id { get; private set; }

    public string Note { get; set; } = "";

    public string Comment { get; set; } = "";

    public string Status { get; set; } = "";
}

/// <summary>The first version stores Note. The second calls it Comment, and adds Status.</summary>
public sealed partial class MemoMap(int version) : Map<Memo>
{
    protected override void Configure(MapBuilder<Memo> map)
    {
        foreach (var absent in version == 1 ? ["Comment", "Status"] : new[] { "Note" })
        {
            map.Ignore(absent);
        }
    }
}

public sealed class Gauge
{
    public int Id { get; private set; }

    public int Count { get; set; }

    public decimal Price { get; set; }

    public string Words { get; set; } = "";
}

/// <summary>Stores one member, so that each gives the column another type.</summary>
public sealed partial class GaugeMap(string member, string column = "amount") : Map<Gauge>
{
    protected override void Configure(MapBuilder<Gauge> map)
    {
        map.Field(member).Column(column);
        foreach (var absent in "Count Price Words".Split(' ').Except([member]))
        {
            map.Ignore(absent);
        }
    }
}

public sealed record Pin(int Id, int MemoId);

public sealed partial class PinMap(string schema) : Map<Pin>
{
    protected override void Configure(MapBuilder<Pin> map)
    {
        map.Table("Pin", schema);
        map.Member(p => p.MemoId).References<Memo>();
    }
}

public sealed class MigrationTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private MigrationSet Files => MigrationSet.FromFolder(_folder.Path);

    public void Dispose() => _folder.Dispose();

    [Theory, EverySqlStore]
    public async Task A_rename_is_declared_and_a_required_column_gets_its_value(string kind)
    {
        await using var test = await StartAsync(kind);
        var (store, folder) = (test.Open(Version(2)), _folder.Path);

        var refusal = await Assert.ThrowsAsync<MigrationException>(() => store.Schema.AddMigrationAsync(folder, "guess"));
        Assert.Contains("drops the column memo.note", refusal.Message);
        Assert.Contains("required column memo.status", refusal.Message);
        Assert.Single(Files.Migrations);

        // doc: add-migration
        await store.Schema.AddMigrationAsync(folder, "add_status", new MigrationOptions
        {
            Renames = { ["memo.note"] = "comment" },
            Values = { ["memo.status"] = "'open'" },
        });
        await store.Schema.MigrateAsync(MigrationSet.FromFolder(folder));
        // end

        await using var session = store.OpenSession();
        var memo = await session.GetAsync<Memo>(1);
        Assert.Equal(("kept", "open"), (memo.Comment, memo.Status));
        Assert.Equal(["0001_initial.sql", "0002_add_status.sql"], (await store.Schema.ListMigrationsAsync(Files)).Where(s => s.State == MigrationState.Applied).Select(s => s.Name));
        Assert.Null(await store.Schema.AddMigrationAsync(folder, "nothing"));
        Assert.Empty(await store.Schema.MigrateAsync(Files));
    }

    [Theory, EverySqlStore]
    public async Task With_consent_a_column_is_dropped_after_it_has_filled_another(string kind)
    {
        await using var test = await StartAsync(kind);
        var schema = test.Open(Version(2)).Schema;

        var path = await schema.AddMigrationAsync(_folder.Path, "replace", new() { AllowDataLoss = true, Values = { ["memo.comment"] = "upper(note)", ["memo.status"] = "''" } });
        await schema.MigrateAsync(Files);

        Assert.StartsWith("-- Loses data: this drops the column memo.note.", await File.ReadAllTextAsync(path!));
        Assert.Equal([1L, "KEPT", ""], (await test.Database.RowsAsync("SELECT * FROM memo"))[0].Select(v => v is int id ? (long)id : v));
    }

    [Theory, EverySqlStore]
    public async Task A_change_of_case_must_be_declared_and_a_new_name_may_repeat_its_table(string kind)
    {
        await using var test = await StartAsync(kind, new GaugeMap("Count", "amount"), new Gauge { Count = 7 });
        var store = test.Open(b => b.Map(new GaugeMap("Count", "Amount")));

        var refusal = await Assert.ThrowsAsync<MigrationException>(
            () => store.Schema.AddMigrationAsync(_folder.Path, "case", new() { AllowDataLoss = true, Values = { ["Gauge.Amount"] = "0" } }));
        await store.Schema.AddMigrationAsync(_folder.Path, "case", new() { Renames = { ["Gauge.amount"] = "Gauge.Amount" } });
        await store.Schema.MigrateAsync(Files);

        Assert.Contains("differs only in case", refusal.Message);
        await using var session = store.OpenSession();
        Assert.Equal(7, (await session.GetAsync<Gauge>(1)).Count);
    }

    [Theory, EverySqlStore]
    public async Task An_integer_becomes_a_decimal_without_consent(string kind)
    {
        await using var test = await StartAsync(kind, new GaugeMap("Count"), new Gauge { Count = int.MaxValue });
        var store = test.Open(b => b.Map(new GaugeMap("Price")));

        await store.Schema.AddMigrationAsync(_folder.Path, "widen");
        await store.Schema.MigrateAsync(Files);

        await using var session = store.OpenSession();
        Assert.Equal(int.MaxValue, (await session.GetAsync<Gauge>(1)).Price);
    }

    [Theory, EverySqlStore]
    public async Task A_value_that_its_new_type_cannot_hold_stops_the_migration(string kind)
    {
        await using var test = await StartAsync(kind, new GaugeMap("Words"), new Gauge { Words = "seven" });
        var store = test.Open(b => b.Map(new GaugeMap("Count")));
        await store.Schema.AddMigrationAsync(_folder.Path, "number", new() { AllowDataLoss = true });

        await Assert.ThrowsAsync<MigrationException>(() => store.Schema.MigrateAsync(Files));
        await test.Store.RunAsync(async before => (await before.Query<Gauge>().Where(r => r.Words == "seven").SingleAsync()).Words = "7");
        await store.Schema.MigrateAsync(Files);

        await using var session = store.OpenSession();
        Assert.Equal(7, (await session.GetAsync<Gauge>(1)).Count);
    }

    [Theory, EverySqlStore]
    public async Task Nodes_that_start_together_apply_each_migration_once(string kind)
    {
        await using var test = await TestStore.CreateAsync(kind, Version(1), createSchema: false);
        await test.Store.Schema.AddMigrationAsync(_folder.Path, "initial");
        await File.WriteAllTextAsync(_folder.File("0002_seed.sql"), "INSERT INTO memo (note) VALUES ('a;b'); -- one; row\n");
        var nodes = Enumerable.Range(0, 4).Select(_ => test.Open()).ToList();

        var applied = await Task.WhenAll(nodes.Select(node => Task.Run(() => node.Schema.MigrateAsync(Files))));

        Assert.Equal([1, 2], applied.SelectMany(a => a).Select(m => m.Number).Order());
        Assert.Equal("a;b", Assert.Single(await test.Database.RowsAsync("SELECT note FROM memo"))[0]);
    }

    [Theory, EverySqlStore]
    public async Task An_edited_missing_or_late_file_stops_everything(string kind)
    {
        await using var test = await StartAsync(kind);
        var (schema, first) = (test.Store.Schema, _folder.File("0001_initial.sql"));
        var text = await File.ReadAllTextAsync(first);
        await File.WriteAllTextAsync(_folder.File("0005_wipe.sql"), "DELETE FROM memo");
        async Task Refused(string words) => Assert.Contains(words, (await Assert.ThrowsAsync<MigrationException>(() => schema.MigrateAsync(Files))).Message);

        await File.WriteAllTextAsync(first, text + "-- more");
        await Refused("0001_initial.sql was edited");
        File.Delete(first);
        await Refused("its file is missing");
        Assert.Equal([MigrationState.Missing, MigrationState.Pending], (await schema.ListMigrationsAsync(Files)).Select(s => s.State));
        Assert.Single(await test.Database.RowsAsync("SELECT * FROM memo"));

        await File.WriteAllTextAsync(first, text.ReplaceLineEndings("\r\n"));
        Assert.Single(await schema.MigrateAsync(Files));
        await File.WriteAllTextAsync(_folder.File("0003_late.sql"), "DROP TABLE memo");
        await Refused("a later migration has been applied");
        await File.WriteAllTextAsync(_folder.File("0003_twin.sql"), "");
        await Refused("same number");
    }

    [Theory, EverySqlStore]
    public async Task A_failure_says_where_it_stopped_and_the_mended_file_runs_each_statement_once(string kind)
    {
        await using var test = await StartAsync(kind);
        var (schema, path) = (test.Store.Schema, _folder.File("0002_by_hand.sql"));
        const string Start = "CREATE TABLE extra (id INT);\nINSERT INTO memo (note) VALUES ('once');\n\n";
        await File.WriteAllTextAsync(path, Start + "INSERT INTO nowhere VALUES (1);");

        var failure = await Assert.ThrowsAsync<MigrationException>(() => schema.MigrateAsync(Files));

        Assert.Contains("0002_by_hand.sql stopped at statement 3 of 3, on line 4", failure.Message);
        Assert.Equal(kind == Stores.MySql ? MigrationState.Stopped : MigrationState.Pending, (await schema.ListMigrationsAsync(Files))[1].State);
        Assert.Equal(kind == Stores.MySql ? 2 : 1, await test.Database.ScalarAsync<int>("SELECT count(*) FROM memo"));

        await File.WriteAllTextAsync(path, Start + "INSERT INTO extra VALUES (1);");
        await schema.MigrateAsync(Files);

        Assert.Equal(2, await test.Database.ScalarAsync<int>("SELECT count(*) FROM memo"));
        Assert.Equal(1, await test.Database.ScalarAsync<int>("SELECT count(*) FROM extra"));
    }

    [Theory, EverySqlStore]
    public async Task A_database_that_has_its_tables_starts_from_a_baseline(string kind)
    {
        await using var test = await TestStore.CreateAsync(kind, Version(1));
        await test.Store.Schema.AddMigrationAsync(_folder.Path, "initial");
        await File.WriteAllTextAsync(_folder.File("0002_seed.sql"), "INSERT INTO memo (note) VALUES ('new')");

        await test.Store.Schema.BaselineAsync(Files, through: 1);

        Assert.Equal(2, Assert.Single(await test.Store.Schema.MigrateAsync(Files)).Number);
    }

    [Theory, EverySqlStore]
    public async Task After_a_baseline_indexes_and_foreign_keys_are_dropped_under_the_names_that_they_have(string kind)
    {
        var before = new Design("crate", [new('C', "c", IsRequired: false, Size: 0, IsIndexed: true, [])]);
        await using var test = await TestStore.CreateAsync(kind, before.Configure, createSchema: false);
        var key = kind switch { Stores.Sqlite => "INTEGER PRIMARY KEY", Stores.PostgreSql => "serial PRIMARY KEY", _ => "INT AUTO_INCREMENT PRIMARY KEY" };
        await test.Database.ExecuteAsync($"""
            CREATE TABLE crate (id {key}, c INT);
            CREATE TABLE label (id {key}, crate_id INT NOT NULL, CONSTRAINT its_crate FOREIGN KEY (crate_id) REFERENCES crate (id));
            CREATE INDEX by_c ON crate (c);
            INSERT INTO crate VALUES (1, 7); INSERT INTO label VALUES (1, 1);
            """);
        await test.Store.Schema.AddMigrationAsync(_folder.Path, "initial");
        await test.Store.Schema.BaselineAsync(Files, through: 1);
        var schema = test.Open(new Design("box", [before.Slots[0] with { IsIndexed = false }], LabelsRefer: false).Configure).Schema;

        await schema.AddMigrationAsync(_folder.Path, "loosen", new() { Renames = { ["crate"] = "box" } });
        await schema.MigrateAsync(Files);

        Assert.Equal("The schema matches the maps.", (await schema.CheckAsync()).ToString());
        Assert.Equal(7, await test.Database.ScalarAsync<int>("SELECT c FROM box JOIN label ON box.id = crate_id"));
    }

    [Theory, OnStores(Stores.PostgreSql, Stores.MySql)]
    public async Task A_table_in_another_schema_refers_to_one_in_the_default_schema(string kind)
    {
        var other = $"other_{Guid.NewGuid():N}";
        await using var test = await TestStore.CreateAsync(kind, b => b.Map(new MemoMap(1), new PinMap(other)));

        await test.SeedAsync(new Memo());
        await test.SeedAsync(new Pin(0, 1));

        await Assert.ThrowsAsync<ForeignKeyException>(() => test.SeedAsync(new Pin(0, 2)));
        await test.Database.ExecuteAsync($"DROP SCHEMA {other}{(kind == Stores.PostgreSql ? " CASCADE" : "")}");
    }

    [Theory, EverySqlStore]
    public async Task A_script_applies_and_records_the_migrations(string kind)
    {
        await using var test = await TestStore.CreateAsync(kind, Version(1), createSchema: false);
        await test.Store.Schema.AddMigrationAsync(_folder.Path, "initial");

        var script = await test.Store.Schema.ScriptMigrationsAsync(Files);
        await test.Database.ExecuteAsync(string.Join('\n', script.Split('\n').Where(line => line is not ['.' or '\\', ..])));

        Assert.Equal(MigrationState.Applied, Assert.Single(await test.Store.Schema.ListMigrationsAsync(Files)).State);
        Assert.Empty((await test.Store.Schema.CheckAsync()).Faults);
    }

    private static Action<DataStoreBuilder> Version(int version) => b => b.UseNaming(Naming.SnakeCase).Map(new MemoMap(version));

    private Task<TestStore> StartAsync(string kind) => StartAsync(kind, Version(1), new Memo { Note = "kept" });

    private Task<TestStore> StartAsync(string kind, Map map, object row) => StartAsync(kind, b => b.Map(map), row);

    private async Task<TestStore> StartAsync(string kind, Action<DataStoreBuilder> configure, object row)
    {
        var test = await TestStore.CreateAsync(kind, configure, createSchema: false);
        await test.Store.Schema.AddMigrationAsync(_folder.Path, "initial");
        await test.Store.Schema.MigrateAsync(Files);
        await test.SeedAsync(row);
        return test;
    }
}
