using Microsoft.Extensions.DependencyInjection;

namespace Portolan.Conformance.Tests.UnitOfWork;

/// <summary>Sessions that are opened from a container's store, outside any scope.</summary>
public sealed partial class OwnScopeTests
{
    [Fact]
    public async Task Each_session_has_the_containers_listeners_in_a_scope_that_ends_with_it()
    {
        List<Witness> witnesses = [];
        await using var provider = Build(new ServiceCollection().AddSingleton(witnesses).AddScoped<ISaveListener, Witness>());
        var store = provider.GetRequiredService<DataStore>();

        await store.RunAsync(session => Task.Run(() => session.Add(new Memo())));
        await using var session = store.OpenSession();
        session.Add(new Memo());
        await session.SaveAsync();

        Assert.Equal([(1, true), (1, false)], witnesses.Select(w => (w.Commits, w.IsDisposed)));
        Assert.Same(session, witnesses[1].Session);
    }

    [Fact]
    public async Task A_factory_gets_scoped_services_that_are_the_sessions_own()
    {
        await using var provider = Build(new ServiceCollection());
        var store = provider.GetRequiredService<DataStore>();
        await store.RunAsync(session => Task.Run(() => session.Add(new Memo())));
        using DataSession first = store.OpenSession(), second = store.OpenSessionForAllTenants();

        Assert.Same(first, (await first.GetAsync<Memo>(1)).Work);
        Assert.Same(second, (await second.GetAsync<Memo>(1)).Work);
    }

    [Fact]
    public async Task A_store_that_was_built_elsewhere_still_has_the_listeners_of_a_scope()
    {
        List<Witness> witnesses = [];
        await using var store = new DataStoreBuilder().UseMemory().UseServices(new ServiceCollection().BuildServiceProvider()).Map(new MemoMap()).Build();
        await using var provider = Build(new ServiceCollection().AddSingleton(store).AddSingleton(witnesses).AddScoped<ISaveListener, Witness>());
        await using var scope = provider.CreateAsyncScope();

        scope.ServiceProvider.GetRequiredService<IRepository<Memo>>().Add(new());
        await scope.ServiceProvider.GetRequiredService<IUnitOfWork>().SaveAsync();

        Assert.Equal(1, Assert.Single(witnesses).Commits);
    }

    private static ServiceProvider Build(IServiceCollection services) =>
        services.AddPortolan(b => b.UseMemory().Map(new MemoMap())).BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true });

    public sealed class Memo
    {
        public int Id { get; init; }

        public IUnitOfWork? Work { get; init; }
    }

    public sealed partial class MemoMap : Map<Memo>
    {
        protected override void Configure(MapBuilder<Memo> map)
        {
            map.Ignore(m => m.Work);
            map.CreateWith(services => new() { Work = services.GetRequiredService<IUnitOfWork>() });
        }
    }

    private sealed class Witness : ISaveListener, IDisposable
    {
        public Witness(DataSession session, List<Witness> all)
        {
            Session = session;
            all.Add(this);
        }

        public DataSession Session { get; }

        public int Commits { get; private set; }

        public bool IsDisposed { get; private set; }

        public ValueTask AfterCommitAsync(IReadOnlyList<EntityChange> changes)
        {
            Commits++;
            return default;
        }

        public void Dispose() => IsDisposed = true;
    }
}
