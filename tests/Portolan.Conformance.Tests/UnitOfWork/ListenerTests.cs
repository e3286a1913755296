using Microsoft.Extensions.DependencyInjection;

namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed partial class ListenerTests
{
    [Theory, EveryStore]
    public async Task A_listener_sees_old_and_new_values_and_its_additions_are_saved_once(string store)
    {
        await using var test = await Shop.CreateAsync(store, b => b.Map(new AuditEntryMap()).AddListener(new AuditListener()));
        await test.SeedAsync(new Customer("a@example.org") { Home = new("Quay 1", "Cork") }, new Customer("b@example.org"));
        await using var session = test.Store.OpenSession();
        var customer = await session.GetAsync<Customer>(1);

        (customer.Email, customer.Home!.City) = ("b@example.org", "Sligo");
        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.SaveAsync());
        customer.Email = "c@example.org";
        await session.SaveAsync();

        Assert.Equal(["Customer.Email: a@example.org -> c@example.org", "Customer.Home.City: Cork -> Sligo"], (await test.AllAsync<AuditEntry>()).Select(e => e.Text));
    }

    [Theory, EveryStore]
    public async Task A_commit_is_heard_once_with_its_keys_and_a_rollback_never(string store)
    {
        var heard = new Recorder();
        await using var test = await Shop.CreateAsync(store, b => b.AddListener(heard));
        await using var session = test.Store.OpenSession();
        await using (await session.BeginTransactionAsync())
        {
            session.Add(new Label("undone"));
            await session.SaveAsync();
        }

        var outer = await session.BeginTransactionAsync();
        foreach (var name in new[] { "kept", "undone inside" })
        {
            await using var inner = await session.BeginTransactionAsync();
            session.Add(new Label(name));
            await (name == "kept" ? inner.CommitAsync() : session.SaveAsync());
        }

        Assert.Empty(heard.Commits);
        await outer.CommitAsync();

        var change = Assert.Single(Assert.Single(heard.Commits));
        Assert.Equal(ChangeKind.Added, change.Kind);
        Assert.Equal([("Id", null, Assert.Single(await test.AllAsync<Label>()).Id), ("Name", null, "kept")], change.Members.Select(m => (m.Name, m.OldValue, m.NewValue)));
    }

    [Fact]
    public async Task A_list_of_values_shows_as_a_member_of_its_owner()
    {
        var heard = new Recorder();
        await using var test = await Shop.CreateAsync(Stores.Memory, b => b.AddListener(heard));
        await test.SeedAsync(new Order("A") { Stops = { "Cork" } });

        await test.Store.RunAsync(async session => (await session.GetAsync<Order>(1)).Stops[0] = "Cobh");

        var stops = Assert.Single(heard.Commits[1]).Members.Single(m => m.Name == "Stops");
        Assert.True(stops is { OldValue: List<string> and ["Cork"], NewValue: List<string> and ["Cobh"] });
    }

    [Fact]
    public async Task A_listener_that_fails_after_the_commit_does_not_make_the_work_run_again()
    {
        var heard = new Recorder { Fails = true };
        await using var test = await Shop.CreateAsync(Stores.Memory, b => b.AddListener(heard).AddListener(heard));

        await test.Store.RunAsync(session => Task.Run(() => session.Add(new Label("once"))));

        Assert.Single(await test.AllAsync<Label>());
        Assert.Equal(2, heard.Commits.Count);
    }

    [Fact]
    public async Task A_container_gives_one_session_to_a_scope_with_that_scopes_listeners()
    {
        var services = new ServiceCollection().AddScoped<ISaveListener, Recorder>();
        services.AddPortolan(b => b.UseMemory().Map(new CustomerMap(), new OrderMap(), new LabelMap()));
        using var provider = services.BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true });
        using IServiceScope scope = provider.CreateScope(), other = provider.CreateScope();
        var (labels, label) = (scope.ServiceProvider.GetRequiredService<IRepository<Label>>(), new Label("gift"));

        labels.Add(label);
        await scope.ServiceProvider.GetRequiredService<IUnitOfWork>().SaveAsync();

        Assert.Same(label, await scope.ServiceProvider.GetRequiredService<DataSession>().GetAsync<Label>(label.Id));
        Assert.NotSame(label, await other.ServiceProvider.GetRequiredService<IRepository<Label>>().GetAsync(label.Id));
        Assert.True(await labels.AnyAsync(new(l => l.Name == "gift")));
        Assert.Single(((Recorder)scope.ServiceProvider.GetRequiredService<ISaveListener>()).Commits);
        Assert.Empty(((Recorder)other.ServiceProvider.GetRequiredService<ISaveListener>()).Commits);
    }

    public sealed record AuditEntry(string Text, int Id = 0);

    public sealed partial class AuditEntryMap : Map<AuditEntry>;

    // doc: audit-listener
    public sealed class AuditListener : ISaveListener
    {
        public ValueTask BeforeSaveAsync(DataSession session, IReadOnlyList<EntityChange> changes, CancellationToken cancellationToken)
        {
            foreach (var change in changes.Where(c => c.Kind == ChangeKind.Updated))
            {
                foreach (var member in change.Members)
                {
                    session.Add(new AuditEntry($"{change.Entity.GetType().Name}.{member.Name}: {member.OldValue} -> {member.NewValue}"));
                }
            }

            return default;
        }
    }
    // end

    private sealed class Recorder : ISaveListener
    {
        public List<IReadOnlyList<EntityChange>> Commits { get; } = [];

        public bool Fails { get; init; }

        public ValueTask AfterCommitAsync(IReadOnlyList<EntityChange> changes)
        {
            Commits.Add(changes);
            return Fails ? throw new ConcurrencyConflictException("The listener's own write collided.") : default;
        }
    }
}
