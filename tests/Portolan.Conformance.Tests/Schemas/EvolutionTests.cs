using System.Globalization;

namespace Portolan.Conformance.Tests.Schemas;

public sealed class EvolutionTests
{
    private const int Rows = 5;

    [Theory, EverySqlStore]
    public async Task A_filled_schema_that_evolves_at_random_ends_with_no_differences_and_all_its_data(string kind)
    {
        foreach (var seed in Enumerable.Range(1, TestRun.IsLong ? 5 : 1))
        {
            await EvolveAsync(kind, seed, steps: TestRun.IsLong ? 40 : 12);
        }
    }

    [Theory, EverySqlStore]
    public async Task An_index_still_serves_sorts_after_its_column_becomes_optional_or_required(string kind)
    {
        static Design Indexed(bool isRequired) => new("crate", [New('A', "a") with { IsIndexed = true, IsRequired = isRequired }]);

        using var folder = new TempFolder();
        await using var test = await TestStore.CreateAsync(kind, Indexed(true).Configure, createSchema: false);
        foreach (var (step, isRequired) in new[] { true, false, true }.Index())
        {
            await using var store = test.Open(Indexed(isRequired).Configure);

            await store.Schema.AddMigrationAsync(folder.Path, $"step {step}", step == 2 ? new() { Values = { ["crate.a"] = "''" } } : new());
            await store.Schema.MigrateAsync(MigrationSet.FromFolder(folder.Path));

            Assert.Equal("The schema matches the maps.", $"{await store.Schema.CheckAsync()}");
            if (kind == Stores.PostgreSql)
            {
                var index = Assert.Single(await test.Database.RowsAsync("SELECT indexdef FROM pg_indexes WHERE indexname = 'IX_crate_a'"));
                Assert.EndsWith(isRequired ? "(a, id)" : "(a NULLS FIRST, id)", (string?)index[0], StringComparison.Ordinal);
            }
        }
    }

    private static async Task EvolveAsync(string kind, int seed, int steps)
    {
        var (random, design) = (new Random(seed), new Design("crate", [New('A', "a"), New('C', "c"), New('D', "d")]));
        using var folder = new TempFolder();
        await using var test = await TestStore.CreateAsync(kind, design.Configure, createSchema: false);
        await test.Store.Schema.AddMigrationAsync(folder.Path, "initial");
        await test.Store.Schema.MigrateAsync(MigrationSet.FromFolder(folder.Path));
        await test.Database.ExecuteAsync(string.Concat(Enumerable.Repeat("INSERT INTO crate (a) VALUES (NULL);", Rows + 1)) + $"DELETE FROM crate WHERE id > {Rows}");
        await test.SeedAsync(Enumerable.Range(1, Rows).Select(id => new Label(0, id)));

        for (var step = 0; step < steps; step++)
        {
            await ScribbleAsync(test, design, random);
            (design, var options) = Change(design, random, step);
            await using var store = test.Open(design.Configure);

            await store.Schema.AddMigrationAsync(folder.Path, $"step {step}", options);
            await store.Schema.MigrateAsync(MigrationSet.FromFolder(folder.Path));

            Assert.Equal($"{seed}/{step}: The schema matches the maps.", $"{seed}/{step}: {await store.Schema.CheckAsync()}");
            Assert.Null(await store.Schema.AddMigrationAsync(folder.Path, "nothing"));
            var stored = await test.Database.RowsAsync(
                $"SELECT c.id{string.Concat(design.Slots.Select(s => $", c.{s.Name}"))} FROM {design.Table} c JOIN label ON c.id = label.crate_id AND c.id = label.id ORDER BY c.id");
            Assert.Equal(
                Enumerable.Range(0, Rows).SelectMany(row => design.Slots.Select(s => s.Values[row]).Prepend(row + 1m)),
                stored.SelectMany(row => row).Select(value => value is null or string ? value : Convert.ToDecimal(value, CultureInfo.InvariantCulture)));
        }

        // The key of the row that was deleted at the start is still not given out again.
        await using var session = test.Open(design.Configure).OpenSession();
        var crate = new Crate();
        session.Add(crate);
        await session.SaveAsync();
        Assert.Equal(Rows + 2, crate.Id);
    }

    private static Slot New(char letter, string name) => new(letter, name, IsRequired: false, Size: 10, IsIndexed: false, new object?[Rows]);

    private static object Value(Slot slot, Random random) => slot.Letter switch { 'C' => (decimal)random.Next(), 'D' => random.Next(99999) / 100m, _ => $"é{random.Next(999)}" };

    private static string Sql(object value) => value is string text ? $"'{text}'" : ((decimal)value).ToString(CultureInfo.InvariantCulture);

    private static async Task ScribbleAsync(TestStore test, Design design, Random random)
    {
        var row = random.Next(Rows);
        var assignments = design.Slots.Select(slot => $", {slot.Name} = {Sql(slot.Values[row] = Value(slot, random))}");
        await test.Database.ExecuteAsync($"UPDATE {design.Table} SET id = id{string.Concat(assignments)} WHERE id = {row + 1}");
    }

    // Each step makes several changes at once, so that they meet in one migration.
    private static (Design, MigrationOptions) Change(Design design, Random random, int step)
    {
        bool Sometimes() => random.Next(4) == 0;

        var next = design with
        {
            Table = Sometimes() ? $"crate_{step}" : design.Table,
            LabelsRefer = design.LabelsRefer ^ Sometimes(),
            HasPallets = design.HasPallets ^ Sometimes(),
            HasPairKey = design.HasPairKey ^ Sometimes(),
        };
        var options = new MigrationOptions { AllowDataLoss = true };
        if (next.Table != design.Table)
        {
            options.Renames[design.Table] = next.Table;
        }

        List<Slot> slots = [];
        foreach (var letter in "ABCD")
        {
            var old = design.Slots.FirstOrDefault(s => s.Letter == letter);
            if (old is null ? Sometimes() : random.Next(10) == 0)
            {
                continue;
            }

            var slot = old ?? New(letter, "");
            slot = slot with
            {
                Name = old is null || Sometimes() ? $"{char.ToLowerInvariant(letter)}_{step}" : slot.Name,
                IsRequired = slot.IsRequired ^ Sometimes(),
                IsIndexed = slot.IsIndexed ^ Sometimes(),
                Size = Sometimes() ? random.Next(6, 28) : slot.Size,
            };
            if (old is not null && old.Name != slot.Name)
            {
                options.Renames[$"{next.Table}.{old.Name}"] = slot.Name;
            }

            if (slot.IsRequired && old is not { IsRequired: true } && Value(slot, random) is var fill)
            {
                options.Values[$"{next.Table}.{slot.Name}"] = Sql(fill);
                slot = slot with { Values = Array.ConvertAll(slot.Values, object? (value) => value ?? fill) };
            }

            slots.Add(slot);
        }

        return (next with { Slots = slots }, options);
    }
}
