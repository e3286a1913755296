using Microsoft.Extensions.DependencyInjection;

namespace Portolan.Conformance.Tests.Recipes;

public sealed partial class LayerRecipes
{
    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task A_service_saves_all_of_a_use_case_or_none(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new AccountMap()));
        await test.SeedAsync(new Account(100m), new Account(0m));
        await using var session = test.Store.OpenSession();
        await using var late = test.Store.OpenSession();
        var payments = new Payments(session.Repository<Account>(), session);
        await late.GetAsync<Account>(1);

        await payments.PayAsync(1, 2, 70m);

        await Assert.ThrowsAsync<InvalidOperationException>(() => payments.PayAsync(1, 2, 70m));
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => new Payments(late.Repository<Account>(), late).PayAsync(1, 2, 70m));
        Assert.Equal([30m, 70m], await session.Query<Account>().OrderBy(a => a.Id).Select(a => a.Balance).ToListAsync());
    }

    [Theory, InlineData("memory", false), InlineData("sqlite", true)]
    public async Task The_same_service_runs_on_the_store_that_is_configured(string kind, bool makesFile)
    {
        using var folder = new TempFolder();
        var path = folder.File("bank.db");
        var address = $"Data Source={path}";
        var services = new ServiceCollection().AddScoped<Payments>();

        // doc: recipe-swap
        services.AddPortolan(builder => (kind switch
        {
            "sqlite" => builder.UseSqlite(address),
            "postgresql" => builder.UsePostgreSql(address),
            "memory" => builder.UseMemory(),
            _ => throw new InvalidOperationException($"There is no store named {kind}."),
        }).Map(new AccountMap()));
        // end

        await using var provider = services.BuildServiceProvider();
        var store = provider.GetRequiredService<DataStore>();
        await store.Schema.CreateAsync();
        await using var session = store.OpenSession();
        await session.BulkInsertAsync([new Account(5m), new Account(0m)]);
        await using var scope = provider.CreateAsyncScope();

        await scope.ServiceProvider.GetRequiredService<Payments>().PayAsync(1, 2, 2m);

        Assert.Equal((2m, makesFile), ((await session.GetAsync<Account>(2)).Balance, File.Exists(path)));
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task Private_fields_are_stored_unless_they_are_ignored(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new CouponMap()));
        await test.SeedAsync(new Coupon("WELCOME", uses: 1));

        Assert.True(await test.Store.RunAsync(async session => (await session.GetAsync<Coupon>(1)).TryRedeem()));

        await using var reader = test.Store.OpenSession();
        var coupon = await reader.Query<Coupon>().SingleAsync(c => c.Code == "WELCOME");
        Assert.Empty(coupon.Events);
        Assert.False(coupon.TryRedeem());
    }

    // doc: recipe-layers
    public sealed class Account(decimal balance)
    {
        public int Id { get; private set; }
        public decimal Balance { get; private set; } = balance;

        public void Pay(Account payee, decimal amount)                    // the rule
        {
            if (amount <= 0 || amount > Balance)
            {
                throw new InvalidOperationException("Pay more than nothing, and at most the balance.");
            }

            Balance -= amount;
            payee.Balance += amount;
        }
    }

    public sealed partial class AccountMap : Map<Account>
    {
        protected override void Configure(MapBuilder<Account> map) => map.Version();   // two payments cannot spend one balance
    }

    public sealed class Payments(IRepository<Account> accounts, IUnitOfWork work)
    {
        public async Task PayAsync(int payerId, int payeeId, decimal amount)
        {
            var payer = await accounts.GetAsync(payerId);
            payer.Pay(await accounts.GetAsync(payeeId), amount);
            await work.SaveAsync();                                       // the transaction
        }
    }
    // end

    // doc: recipe-private-fields
    public sealed class Coupon(string code, int uses)
    {
        private readonly string _code = code;
        private readonly List<string> _events = [];
        private int _usesLeft = uses;

        public int Id { get; private set; }
        public string Code => _code;                     // c.Code in a query means _code
        public IReadOnlyList<string> Events => _events;

        public bool TryRedeem()
        {
            if (_usesLeft == 0)
            {
                return false;
            }

            _usesLeft--;
            _events.Add("redeemed");
            return true;
        }
    }

    public sealed partial class CouponMap : Map<Coupon>
    {
        protected override void Configure(MapBuilder<Coupon> map)
        {
            map.Field("_usesLeft").Column("Remaining");  // otherwise UsesLeft
            map.Ignore("_events");
        }
    }
    // end
}
