using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Portolan;

namespace RestMapper.Tests;

/// <summary>The sample's mapper against the sample's API on loopback, with five suppliers in pages of two.</summary>
public sealed class SupplierMapperTests : IAsyncLifetime
{
    private readonly WebApplication _api = new SupplierApi(pageSize: 2).Build();
    private readonly ConcurrentQueue<string> _requests = [];
    private readonly List<HttpClient> _clients = [];
    private DataStore _store = null!;

    /// <summary>Answers a request in the API's place, unless it gives null.</summary>
    private Func<HttpContext, Task?> _fault = _ => null;

    public async ValueTask InitializeAsync()
    {
        _api.Use((context, next) =>
        {
            _requests.Enqueue($"{context.Request.Method} {context.Request.Path}{context.Request.QueryString}");
            return _fault(context) ?? next(context);
        });
        await _api.StartAsync();
        _store = Open(Timeout.InfiniteTimeSpan);
        await using var session = _store.OpenSession(new DataSessionOptions { AllowNonAtomicSaves = true });
        foreach (var (name, country) in new[] { ("A", "GB"), ("B", "DE"), ("C", "GB"), ("D", "S&E"), ("E", "GB") })
        {
            session.Add(new Product($"From {name}", new Supplier(name, country)));
        }

        await session.SaveAsync();
        _requests.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await _store.DisposeAsync();
        _clients.ForEach(client => client.Dispose());
        await _api.DisposeAsync();
    }

    [Fact]
    public async Task The_API_filters_what_it_can_and_the_rest_is_done_here()
    {
        await using var session = _store.OpenSession();

        var found = await session.Query<Supplier>().Where(s => s.Country == "GB" && s.Name != "C").OrderByDescending(s => s.Name).Select(s => s.Name).ToListAsync();
        Assert.Equal(["E", "A"], found);
        Assert.Equal(["GET /suppliers?country=GB&", "GET /suppliers?country=GB&after=3&"], _requests);
        Assert.Equal("D", (await session.Query<Supplier>().Where(s => s.Country == "S&E").SingleAsync()).Name);
    }

    [Fact]
    public async Task A_first_page_and_a_count_take_one_request_each()
    {
        await using var session = _store.OpenSession();

        var page = await session.Query<Supplier>().ToPageAsync(1, 2);
        Assert.Equal(("A B", 5), (string.Join(" ", page.Items.Select(s => s.Name)), (int)page.Total));
        Assert.Equal(2, _requests.Count);
    }

    [Fact]
    public async Task References_load_in_one_batch_in_both_directions()
    {
        await using var session = _store.OpenSession();
        var products = await session.Query<Product>().ToListAsync();

        foreach (var product in products)
        {
            Assert.Same(product, Assert.Single(await (await product.Supplier).Products));
        }

        Assert.Equal(3, session.StatementCount);
    }

    [Fact]
    public async Task Many_keys_are_asked_for_in_several_addresses()
    {
        await using var session = _store.OpenSession();

        Assert.Equal(5, (await session.FindManyAsync<Supplier>(Enumerable.Range(1, 3000).Cast<object>())).Count);
        Assert.All(_requests, request => Assert.InRange(request.Length, 0, 4000));
    }

    [Fact]
    public async Task Only_changes_are_sent_and_a_stale_one_is_a_conflict()
    {
        await using var first = _store.OpenSession();
        await using var second = _store.OpenSession();
        var suppliers = await first.Query<Supplier>().ToListAsync();
        (await second.GetAsync<Supplier>(1)).Name = "Late";
        _requests.Clear();

        suppliers[0].Name = "Early";
        first.Remove(suppliers[4]);
        await first.SaveAsync();

        Assert.Equal(["DELETE /suppliers/5?version=1", "PUT /suppliers/1?version=1"], _requests.Order());
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => second.SaveAsync());
    }

    [Fact]
    public async Task An_empty_page_is_not_the_end()
    {
        _fault = context => context.Request.Query["after"] == "2" ? context.Response.WriteAsJsonAsync(new SupplierPage([], "3", 5)) : null;

        Assert.Equal("A B D E", await NamesAsync(_store));
    }

    [Theory]
    [InlineData(500, "")]
    [InlineData(429, "")]
    [InlineData(200, "<html>Sign in</html>")]
    [InlineData(200, "{\"items\": [{\"id\": 3")]
    [InlineData(200, "{}")]
    [InlineData(200, "null")]
    [InlineData(200, "{\"items\": [], \"next\": \"2\", \"total\": 5}")]
    public async Task A_bad_later_page_fails_the_whole_read(int status, string body)
    {
        _fault = context =>
        {
            context.Response.StatusCode = context.Request.Query.ContainsKey("after") ? status : 200;
            return context.Request.Query.ContainsKey("after") ? context.Response.WriteAsync(body) : null;
        };

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => NamesAsync(_store));
        Assert.Contains("SupplierMapper", error.Message);
        Assert.NotNull(error.InnerException);
    }

    [Fact]
    public async Task A_failed_write_can_be_saved_again()
    {
        await using var session = _store.OpenSession();
        var supplier = new Supplier("F", "NL");
        session.Add(supplier);
        _fault = context => Results.StatusCode(503).ExecuteAsync(context);

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => session.SaveAsync());
        Assert.Equal((HttpStatusCode.ServiceUnavailable, 0), (Assert.IsType<HttpRequestException>(error.InnerException).StatusCode, supplier.Id));
        _fault = _ => null;
        await session.SaveAsync();
        Assert.Equal(6, supplier.Id);
    }

    [Fact]
    public async Task A_time_out_makes_the_store_unavailable()
    {
        _fault = context => Task.Delay(Timeout.Infinite, context.RequestAborted);
        await using var impatient = Open(TimeSpan.FromMilliseconds(100));

        Assert.Contains("timed out", (await Assert.ThrowsAsync<StoreUnavailableException>(() => NamesAsync(impatient))).Message);
    }

    [Fact]
    public async Task A_cancellation_stays_one()
    {
        using var cancellation = new CancellationTokenSource();
        _fault = context => Task.WhenAll(cancellation.CancelAsync(), Task.Delay(Timeout.Infinite, context.RequestAborted));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => NamesAsync(_store, cancellation.Token));
    }

    [Fact]
    public async Task The_sample_runs()
    {
        using var sample = Process.Start(new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "RestMapper")) { RedirectStandardOutput = true })!;

        var output = await sample.StandardOutput.ReadToEndAsync();
        Assert.Contains("Twine comes from Ropewalk.", output);
        Assert.Contains("That took 2 reads", output);
    }

    private static async Task<string> NamesAsync(DataStore store, CancellationToken cancellationToken = default)
    {
        await using var session = store.OpenSession();
        return string.Join(" ", await session.Query<Supplier>().Select(s => s.Name).ToListAsync(cancellationToken));
    }

    private DataStore Open(TimeSpan timeout)
    {
        _clients.Add(new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(_api.Urls.Single()), Timeout = timeout });
        return new DataStoreBuilder().UseMemory().UseMapper<Supplier>(new SupplierMapper(_clients[^1])).Map(new SupplierMap(), new ProductMap()).Build();
    }
}
