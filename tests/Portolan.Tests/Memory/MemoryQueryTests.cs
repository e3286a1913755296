using Portolan.Memory;
using Portolan.Storage;
using static Portolan.Tests.Memory.Shop;

namespace Portolan.Tests.Memory;

public sealed class MemoryQueryTests : IAsyncLifetime
{
    private readonly Shop _shop = new();
    private readonly TableSource _customer;
    private readonly TableSource _order;
    private readonly KeyMatch _bought;

    public MemoryQueryTests()
    {
        (_customer, _order) = (new(_shop.Customers), new(_shop.Orders));
        _bought = new(_order[_shop.Buyer], _customer[_shop.Id]);
    }

    public async ValueTask InitializeAsync() => await _shop.SaveAsync(_shop.NewCustomers("b", "a", null), _shop.NewOrders((1, 5), (2, 1), (1, 2), (null, null)));

    public ValueTask DisposeAsync() => _shop.Store.DisposeAsync();

    [Fact]
    public async Task An_optional_join_gives_nulls_and_the_filter_sees_them()
    {
        var query = new Select { From = _customer, Joins = [new(_order, _bought, true)], Where = new IsNull(_order[_shop.OrderId]), Outputs = [_customer[_shop.Id]] };

        Assert.Equal("3", await _shop.ReadAsync(query));
    }

    [Fact]
    public async Task Groups_pass_over_nulls_and_nulls_form_one_group()
    {
        var sum = new Aggregate(AggregateKind.Sum, _order[_shop.Quantity], StoreType.Int64);
        var average = new Aggregate(AggregateKind.Average, _order[_shop.Quantity], StoreType.Double);
        var query = new Select
        {
            From = _order,
            GroupBy = [_order[_shop.Buyer]],
            Outputs = [_order[_shop.Buyer], new Aggregate(AggregateKind.Count, null, StoreType.Int64), sum, average],
            OrderBy = [new(sum)],
        };

        Assert.Equal("-,1,0,- 2,1,1,1 1,2,7,3.5", await _shop.ReadAsync(query));
    }

    [Fact]
    public async Task A_correlated_aggregate_over_no_rows_still_gives_a_row()
    {
        Subquery Of(AggregateKind kind) => new(new() { From = _order, Where = _bought, Outputs = [new Aggregate(kind, _order[_shop.Quantity], StoreType.Int64)] }, true);

        Assert.Equal("2,5 1,1 0,-", await _shop.ReadAsync(new() { From = _customer, Outputs = [Of(AggregateKind.Count), Of(AggregateKind.Max)] }));
    }

    [Fact]
    public async Task A_list_joins_with_the_position_of_each_item()
    {
        var list = new ListSource(0, [StoreType.Int32, StoreType.Text]);
        OutputRef Item(int index) => new(list, index, index == 2 ? StoreType.Text : StoreType.Int32, false);
        var on = Condition.All(new KeyMatch(_customer[_shop.Id], Item(1)), new KeyMatch(_customer[_shop.Email], Item(2)))!;
        var query = new Select { From = _customer, Joins = [new(list, on, false)], Outputs = [Item(0), _customer[_shop.Id]], OrderBy = [new(Item(0))] };

        Assert.Equal("0,2 2,1", await _shop.ReadAsync(query, Value.OfList([Pair(2, "a"), Pair(2, "b"), Pair(1, "b")])));

        static Value Pair(int id, string email) => Value.OfList([Of(id), Of(email)]);
    }

    [Fact]
    public async Task A_query_can_be_the_source_and_the_set_of_another()
    {
        var buyers = new Select { From = _order, Where = new Not(new IsNull(_order[_shop.Buyer])), Outputs = [_order[_shop.Buyer]], IsDistinct = true };
        var source = new QuerySource(buyers);
        var on = new KeyMatch(new OutputRef(source, 0, StoreType.Int32, false), _customer[_shop.Id]);

        Assert.Equal("b a", await _shop.ReadAsync(new() { From = _customer, Joins = [new(source, on, false)], Outputs = [_customer[_shop.Email]] }));
        Assert.Equal("b a", await _shop.ReadAsync(new() { From = _customer, Where = new InQuery([_customer[_shop.Id]], buyers), Outputs = [_customer[_shop.Email]] }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Fifty_thousand_terms_do_not_overflow_the_stack(bool isAnd)
    {
        var op = isAnd ? ComparisonOperator.Less : ComparisonOperator.Equal;
        var where = new Logical(isAnd, [.. Enumerable.Range(3, 50_000).Select(i => new Comparison(op, _customer[_shop.Id], Int(i)))]);

        Assert.Equal(isAnd ? "1 2" : "3", await _shop.ReadAsync(new() { From = _customer, Where = where, Outputs = [_customer[_shop.Id]] }));
    }

    [Fact]
    public async Task An_overflow_is_a_query_error() => await Assert.ThrowsAsync<QueryException>(() =>
        _shop.ReadAsync(new() { From = _order, Outputs = [new Call(Function.AddMonths, StoreType.Instant, _order[_shop.Placed], Int(100_000))] }));

    [Fact]
    public async Task Random_filters_sorts_and_pages_agree_with_a_list()
    {
        var random = new Random(7);
        int? Maybe(int limit) => random.Next(5) == 0 ? null : random.Next(1, limit);
        await _shop.SaveAsync(_shop.NewOrders(Enumerable.Range(0, 700).Select(_ => (Maybe(4), Maybe(9)))));
        Column[] columns = [_shop.OrderId, _shop.Buyer, _shop.Quantity];
        Scalar[] outputs = [.. columns.Select(c => _order[c])];
        var all = (await RowsAsync(_shop.Connection, new() { From = _order, Outputs = outputs })).ConvertAll(r => Array.ConvertAll(r, v => (long?)v.ToObject()));
        Func<long?, long?, bool>[] tests = [(a, b) => a == b, (a, b) => a != b, (a, b) => a < b, (a, b) => a <= b, (a, b) => a > b, (a, b) => a >= b, (a, _) => a is 1 or 3];

        for (var round = 0; round < 1500; round++)
        {
            var filters = Enumerable.Range(0, random.Next(3)).Select(_ => (Column: random.Next(3), Test: random.Next(7), Value: Maybe(5))).ToList();
            (int Column, bool Descending)[] sort = [(random.Next(3), random.Next(2) == 0), (0, random.Next(2) == 0)];
            var (skip, take) = (random.Next(5), random.Next(40));
            var query = new Select
            {
                From = _order,
                Where = new Logical(true, filters.ConvertAll<Scalar>(f => f.Test == 6
                    ? new InList(outputs[f.Column], 0)
                    : new Comparison((ComparisonOperator)f.Test, outputs[f.Column], new Literal(Of(f.Value), StoreType.Int32)))),
                Outputs = [outputs[0]],
                OrderBy = [.. sort.Select(s => new Ordering(outputs[s.Column], s.Descending))],
                Skip = Int(skip),
                Take = Int(take),
            };

            var expected = sort.Aggregate(
                all.Where(r => filters.TrueForAll(f => tests[f.Test](r[f.Column], f.Value))).OrderBy(_ => 0),
                (rows, s) => s.Descending ? rows.ThenByDescending(r => r[s.Column]) : rows.ThenBy(r => r[s.Column]));
            Assert.Equal(string.Join(" ", expected.Skip(skip).Take(take).Select(r => r[0])), await _shop.ReadAsync(query, Value.OfList([Of(3), Of(1), Of(3)])));
        }
    }

    [Fact]
    public async Task Lookups_joins_and_subqueries_never_touch_unrelated_rows()
    {
        // Reading this order's quantity overflows, and the test comes first among the conditions.
        await _shop.SaveAsync(_shop.NewOrders((2, int.MaxValue)));
        var trap = new Not(new IsNull(new Arithmetic(ArithmeticOperator.Multiply, _order[_shop.Quantity], Int(long.MaxValue / 10), StoreType.Int64)));
        var named = Equal(_customer[_shop.Email], new Literal(Of("b"), StoreType.Text));
        Select Orders(Scalar where, params Join[] joins) => new() { From = _order, Joins = joins, Where = Condition.All(trap, where), Outputs = [_order[_shop.OrderId]] };

        await Assert.ThrowsAsync<QueryException>(() => _shop.ReadAsync(Orders(Literal.True)));
        Assert.Equal("3", await _shop.ReadAsync(Orders(Equal(_order[_shop.OrderId], Int(3)))));
        Assert.Equal("1 3", await _shop.ReadAsync(Orders(new InList(_order[_shop.Buyer], 0)), Value.OfList([Of(1)])));
        Assert.Equal("1 3", await _shop.ReadAsync(Orders(named, new Join(_customer, _bought, false))));
        Assert.Equal("1", await _shop.ReadAsync(new() { From = _customer, Where = Condition.All(named, new Exists(Orders(_bought))), Outputs = [_customer[_shop.Id]] }));
    }

    [Fact]
    public void A_query_runs_over_rows_that_were_fetched_elsewhere()
    {
        var fetched = Snapshot.Empty.With(_shop.Customers, [[Of(9), Of("x"), default], [Of(4), Of("y"), Of(77)], [Of(9), Of("z"), default]]);
        var buffer = new RowBuffer();

        new QueryPlan(All(_shop.Email)).Open(fetched, []).Fetch(buffer, int.MaxValue, default);
        Assert.Equal("y z", Spell(buffer.Rows));
    }

    [Fact]
    public void A_statement_is_described_without_its_arguments()
    {
        var query = new Select { From = _customer, Joins = [new(_order, _bought, true)], Where = new InList(_customer[_shop.Id], 0), Outputs = [_order[_shop.Quantity]], Take = Int(2) };

        Assert.Equal("from t0 in Customer left join t1 in Order on t1.Buyer equals t0.Id where t0.Id in @0 select t1.Quantity take 2", _shop.Store.Describe(query));
    }
}
