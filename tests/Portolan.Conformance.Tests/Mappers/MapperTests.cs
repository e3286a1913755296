namespace Portolan.Conformance.Tests.Mappers;

public sealed class MapperTests
{
    private static readonly DataSessionOptions NotAtomic = new() { AllowNonAtomicSaves = true };
    private readonly ListMapper _mapper = new();

    [Theory, EveryStore]
    public async Task Relations_to_and_from_a_mapper_load_in_batches(string store)
    {
        await using var test = await SeededAsync(store);
        await using var session = test.Store.OpenSession();
        List<string> seen = [];

        foreach (var part in await session.Query<Part>().OrderBy(p => p.Id).ToListAsync())
        {
            var maker = await part.Maker;
            var country = await maker.Country!;
            seen.Add($"{maker.Name} {country.Name} {(await maker.Parts).Count} {(await country.Makers).Count} {string.Join("+", (await part.Repairers).Select(r => r.Name))}");
        }

        Assert.Equal(["Alpha NO 1 2 Beta+Gamma", "Beta NO 1 2 ", "Gamma SE 1 1 "], seen);
        Assert.Equal(["Id In 1,2,3", "CountryId In 1,2", "Id In 2,3"], _mapper.Calls);
        Assert.Equal(7, session.StatementCount);
    }

    [Fact]
    public async Task A_repository_gives_one_object_for_a_row_and_sends_only_changes()
    {
        await using var test = await SeededAsync(Stores.Memory);
        await using var session = test.Store.OpenSession();
        var makers = session.Repository<Maker>();

        var alpha = await makers.GetAsync(1);
        Assert.Same(alpha, Assert.Single(await makers.ListAsync(new Spec<Maker>(m => m.Name == "Alpha"))));
        Assert.Null(await makers.FindAsync(9));
        await session.SaveAsync();
        alpha.Staff = 5;
        makers.Add(new("Delta"));
        await session.SaveAsync();

        Assert.Equal(["Id In 1", "Name In Alpha", "Id In 9"], _mapper.Calls[..3]);
        Assert.Equal(["Insert Maker () (Name=Delta,Staff=0,CountryId=)", "Update Maker (Id=1) (Staff=5)"], Assert.Single(_mapper.Calls[3..]).Split("; ").Order());
        session.Clear();
        Assert.Equal(("Alpha", 5), ((await makers.GetAsync(1)).Name, (await makers.GetAsync(1)).Staff));
    }

    [Fact]
    public async Task The_mapper_can_read_the_criteria()
    {
        await using var test = await SeededAsync(Stores.Memory);
        await using var session = test.Store.OpenSession();
        _mapper.Answer = query => query.EvaluateRestInMemory();
        int[] sizes = [10, 20, 20];

        var found = await session.Query<Maker>()
            .Where(m => 15 > m.Staff && m.Name.StartsWith("Al") && sizes.Contains(m.Staff) && (m.Id == 1 || m.Id == 3) && m.Country != null && m.Name.Length == 5)
            .ToListAsync();

        Assert.Equal("Alpha", Assert.Single(found).Name);
        Assert.Equal("Staff Less 15; Name StartsWith Al; Staff In 10,20; Id In 1,3; CountryId NotEqual null", Assert.Single(_mapper.Calls));
    }

    [Fact]
    public async Task What_the_mapper_does_not_answer_runs_in_memory_only_by_its_choice()
    {
        await using var test = await SeededAsync(Stores.Memory);
        await using var session = test.Store.OpenSession();
        var makers = session.Query<Maker>();
        (string Part, Func<Task<int>> Run, int Expected)[] queries =
        [
            ("Staff Greater", async () => (await makers.Where(m => m.Staff > 10).ToListAsync()).Count, 2),
            ("no plain criterion", async () => (await makers.Where(m => m.Name.Length == 4).ToListAsync()).Count, 1),
            ("a count", () => makers.SumAsync(m => m.Staff), 60),
            ("order of a page", async () => (await makers.OrderByDescending(m => m.Staff).FirstAsync()).Id, 3),
        ];

        foreach (var (part, run, _) in queries)
        {
            Assert.Contains(part, (await Assert.ThrowsAsync<QueryException>(run)).Message);
        }

        _mapper.Answer = query => query.EvaluateRestInMemory();
        foreach (var (_, run, expected) in queries)
        {
            Assert.Equal(expected, await run());
        }
    }

    [Fact]
    public async Task Reading_stops_at_the_end_of_a_page_whose_order_is_answered()
    {
        await using var test = await SeededAsync(Stores.Memory);
        await using var session = test.Store.OpenSession();
        _mapper.Answer = query => query.AnswerOrder();

        Assert.Equal("Beta", (await session.Query<Maker>().OrderBy(m => m.Name).Skip(1).FirstAsync()).Name);
        Assert.Equal(2, _mapper.Given);
        Assert.True(await session.Query<Maker>().AnyAsync());
        Assert.Equal(3, _mapper.Given);
    }

    [Fact]
    public async Task An_empty_list_asks_nothing_and_joins_and_set_writes_are_refused()
    {
        await using var test = await SeededAsync(Stores.Memory);
        await using var session = test.Store.OpenSession();
        int[] none = [];

        Assert.Empty(await session.Query<Maker>().Where(m => none.Contains(m.Id)).ToListAsync());
        await Assert.ThrowsAsync<QueryException>(() => session.Query<Part>().Where(p => p.Maker.Value.Name == "Alpha").ToListAsync());
        await Assert.ThrowsAsync<QueryException>(() => session.Query<Part>().Where(p => p.Maker.Value.Name == "Alpha").DeleteAsync());
        await Assert.ThrowsAsync<QueryException>(() => session.Query<Maker>().UpdateAsync(u => u.Set(m => m.Staff, 0)));
        await Assert.ThrowsAsync<QueryException>(() => session.BulkInsertAsync([new Maker("Delta")]));
        Assert.Empty(_mapper.Calls);
    }

    [Theory, EveryStore]
    public async Task A_save_over_two_sources_is_refused_before_either_is_written(string store)
    {
        await using var test = await SeededAsync(store);
        await using var session = test.Store.OpenSession();
        session.Add(new Part("Cleat", new Maker("Delta") { Country = new Country("FI") }));

        Assert.Contains("AllowNonAtomicSaves", (await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync())).Message);
        Assert.Equal(2, await session.Query<Country>().CountAsync());
        Assert.Empty(_mapper.Calls);
    }

    [Fact]
    public async Task A_transaction_cannot_cover_a_source_of_its_own()
    {
        await using var test = await SeededAsync(Stores.Memory);

        await Assert.ThrowsAsync<InvalidEntityException>(() => test.Store.RunAsync(session => Task.Run(() => session.Add(new Maker("Delta")))));
        Assert.Empty(_mapper.Calls);
    }

    [Fact]
    public async Task A_save_to_a_mapper_alone_does_not_wait_for_the_store()
    {
        await using var test = await SeededAsync(Stores.Memory);
        await using var holder = test.Store.OpenSession();
        await using var held = await holder.BeginTransactionAsync();

        await test.SeedAsync(new Maker("Delta"));
        Assert.Equal(4, _mapper.Rows.Count);
    }

    [Fact]
    public async Task A_tenant_holds_whatever_the_mapper_gives()
    {
        await using var test = await TestStore.CreateAsync(Stores.Memory, b => b.Map(new OrderMap()).UseMapper<Order>(_mapper));
        _mapper.Rows.AddRange([("Order", new() { ["Id"] = 1, ["Tenant"] = 7L }), ("Order", new() { ["id"] = 2m, ["tenant"] = 8 })]);
        await using var session = test.Store.OpenSession(tenant: 7);

        Assert.Equal(1, Assert.Single(await session.Query<Order>().ToListAsync()).Id);
        Assert.Null(await session.FindAsync<Order>(2));
        Assert.Equal("Tenant In 7", _mapper.Calls[0]);
    }

    [Fact]
    public async Task A_mapper_stores_what_its_class_owns()
    {
        await using var test = await TestStore.CreateAsync(Stores.Memory, b => b.Map(new CrateMap()).UseMapper<Crate>(_mapper));
        await test.SeedAsync(new Crate { Items = { new("Rope"), new("Tar") } });
        await using var session = test.Store.OpenSession();

        var crate = await session.GetAsync<Crate>(1);
        Assert.Equal(["Rope", "Tar"], crate.Items.Select(i => i.Name));
        session.Remove(crate);
        await session.SaveAsync();
        Assert.Empty(_mapper.Rows);
    }

    [Theory]
    [InlineData("Nmae", "A", "Its columns are Id, Name")]
    [InlineData("Name", null, "no Name")]
    [InlineData("Staff", "many", "gave a String for Staff")]
    public async Task A_wrong_row_names_the_mapper_and_the_column(string column, object? value, string expected)
    {
        await using var test = await SeededAsync(Stores.Memory);
        await using var session = test.Store.OpenSession();
        _mapper.Rows[0].Row[column] = value;

        var error = await Assert.ThrowsAsync<MappingException>(() => session.Query<Maker>().ToListAsync());
        Assert.StartsWith("ListMapper, the mapper of Maker, ", error.Message);
        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public async Task A_copy_takes_the_rows_of_a_mapper_too()
    {
        await using var test = await SeededAsync(Stores.Memory);
        await using var target = await TestStore.CreateAsync(Stores.Memory, b => b.Map(new CountryMap(), new MakerMap(), new PartMap()));

        await test.Store.CopyToAsync(target.Store);
        await using var session = target.Store.OpenSession();
        Assert.Equal("Mast", (await session.Query<Part>().Where(p => p.Maker.Value.Name == "Gamma").SingleAsync()).Name);
    }

    private async Task<TestStore> SeededAsync(string store)
    {
        var test = await TestStore.CreateAsync(store, b => b.Map(new CountryMap(), new MakerMap(), new PartMap()).UseMapper<Maker>(_mapper));
        await using var session = test.Store.OpenSession(NotAtomic);
        var (norway, sweden) = (new Country("NO"), new Country("SE"));
        Maker[] makers = [new("Alpha") { Staff = 10, Country = norway }, new("Beta") { Staff = 20, Country = norway }, new("Gamma") { Staff = 30, Country = sweden }];
        Part[] parts = [new("Keel", makers[0]) { Repairers = { makers[1], makers[2] } }, new("Boom", makers[1]), new("Mast", makers[2])];
        Array.ForEach<object>([norway, sweden, .. makers, .. parts], session.Add);
        await session.SaveAsync();
        _mapper.Calls.Clear();
        return test;
    }
}
