namespace Portolan.Conformance.Tests.UnitOfWork.Randomized;

public sealed class RandomEditTests
{
    private const int Steps = 400;

    [Theory, EveryStore]
    public async Task Random_edits_saves_failures_and_rollbacks_always_reload_as_a_plain_model_predicts(string store)
    {
        var seeds = TestRun.IsLong ? 300 : store is Stores.Memory or Stores.Sqlite ? 12 : 2;
        for (var seed = 1; seed <= seeds; seed++)
        {
            await using var test = await Shop.CreateAsync(store);
            await test.SeedAsync(new Label("gift"), new Label("rush"), new Label("bulk"));
            await using var session = test.Store.OpenSession();
            await new Run(session, seed).PlayAsync();
        }
    }

    private sealed class Run(DataSession session, int seed)
    {
        private readonly Random _random = new(seed);
        private readonly Stack<(DataTransaction Transaction, Picture Stored, Picture Pending)> _open = [];
        private Picture _stored = Picture.Empty;

        private RandomEditor Editor => field ??= new(session, _random, []);

        public async Task PlayAsync()
        {
            await Editor.ReadAgainAsync();
            for (var step = 0; step < Steps; step++)
            {
                var action = _random.Next(100);
                await (action switch
                {
                    < 78 => Editor.EditAsync(),
                    < 88 => SaveAsync(),
                    < 92 when _open.Count < 3 => BeginAsync(),
                    < 95 when _open.Count > 0 => RollBackAsync(),
                    < 98 when _open.Count > 0 => CommitAsync(),
                    _ when _open.Count == 0 => StartOverAsync(),
                    _ => Task.CompletedTask,
                });

                var where = $"Seed {seed}, step {step}:\n";
                Assert.Equal(where + Editor.Picture.Describe(withLabels: false), where + (await Picture.OfAsync(Editor.Customers, Editor.Orders, withLabels: false)).Describe(withLabels: false));
                if (action >= 78)
                {
                    var reloaded = await Picture.OfAsync(await session.Query<Customer>().ReadOnly().ToListAsync(), await session.Query<Order>().ReadOnly().ToListAsync(), withLabels: true);
                    Assert.Equal(where + _stored.Describe(withLabels: true), where + reloaded.Describe(withLabels: true));
                }
            }
        }

        private async Task SaveAsync()
        {
            if (Editor.Picture.Fault is { } fault)
            {
                var before = KeysAndVersions();
                await Assert.ThrowsAsync(fault, () => session.SaveAsync());
                Assert.Equal(before, KeysAndVersions());
                Editor.Mend();
                return;
            }

            var revisions = Editor.Orders.ToDictionary(o => o.Code, o => o.Revision);
            await session.SaveAsync();
            foreach (var order in Editor.Orders.Where(o => _stored.Orders.GetValueOrDefault(o.Code)?.Describe(withLabels: true) != Editor.Picture.Orders[o.Code].Describe(withLabels: true)))
            {
                Assert.Equal(revisions[order.Code] + 1, order.Revision);
            }

            _stored = Editor.Picture;
            Assert.Equal(0, await session.CountSaveAsync());
        }

        private async Task BeginAsync() => _open.Push((await session.BeginTransactionAsync(), _stored, Editor.Picture));

        private async Task RollBackAsync()
        {
            (var transaction, _stored, Editor.Picture) = _open.Pop();
            await transaction.RollbackAsync();
        }

        private async Task CommitAsync()
        {
            Editor.Mend();
            await _open.Pop().Transaction.CommitAsync();
            _stored = Editor.Picture;
        }

        private async Task StartOverAsync()
        {
            await Editor.ReadAgainAsync();
            Editor.Picture = _stored;
        }

        private List<int> KeysAndVersions() => [.. Editor.Customers.Select(c => c.Id), .. Editor.Orders.SelectMany(o => o.Lines.Select(l => l.Id).Append(o.Id).Append(o.Revision))];
    }
}
