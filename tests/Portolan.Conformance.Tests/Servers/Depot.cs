namespace Portolan.Conformance.Tests.Servers;

public sealed class Job(string name)
{
    public int Id { get; set; }

    public string Name { get; set; } = name;

    public int Runs { get; set; }

    public List<JobStep> Steps { get; } = [];
}

public sealed record JobStep(string Text);

public sealed class Worker(string name)
{
    public int Id { get; set; }

    public string Name { get; set; } = name;

    public bool IsOnCall { get; set; } = true;

    public Ref<Job>? Job { get; set; }
}

public sealed partial class JobMap : Map<Job>;

public sealed partial class WorkerMap : Map<Worker>;

internal static class Depot
{
    public static void Map(DataStoreBuilder builder) => builder.UseNaming(Naming.SnakeCase).Map(new JobMap(), new WorkerMap());

    /// <summary>A store with the workers Ann, Bob and Cy.</summary>
    public static async Task<TestStore> CreateAsync(string store)
    {
        var test = await TestStore.CreateAsync(store, Map);
        await test.SeedAsync(new Worker("Ann") { Id = 1 }, new Worker("Bob") { Id = 2 }, new Worker("Cy") { Id = 3 });
        return test;
    }

    /// <summary>Another store over the same database, with another connection string.</summary>
    public static DataStore Open(string store, string connectionString)
    {
        var builder = TestStore.Builder(store, connectionString);
        Map(builder);
        return builder.Build();
    }

    public static async Task<List<string>> NamesAsync(this TestStore test)
    {
        await using var session = test.Store.OpenSession();
        return await session.Query<Worker>().OrderBy(w => w.Id).Select(w => w.Name).ToListAsync();
    }

    /// <summary>Waits until the server has a statement of this test's that waits for a lock.</summary>
    public static Task UntilBlockedAsync(this TestStore test) => TestRun.UntilAsync(
        () => test.Database.ScalarAsync<bool>(test.Name == Stores.PostgreSql
            ? "SELECT count(*) > 0 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
            : "SELECT COUNT(*) > 0 FROM information_schema.processlist WHERE db = DATABASE() AND command <> 'Sleep' AND id <> CONNECTION_ID() AND "
                + (MySqlServer.IsMariaDb ? "time_ms > 100" : "time > 1")),
        "a statement waits for a lock");
}
