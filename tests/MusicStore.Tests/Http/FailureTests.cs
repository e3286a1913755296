using System.Net;
using System.Net.Sockets;
using Portolan.Testing;

namespace MusicStore.Tests.Http;

public sealed class FailureTests
{
    [Fact]
    public async Task A_form_that_cannot_be_read_gets_a_page()
    {
        await using var shop = new RunningShop(_ => "memory");
        using var visitor = new Visitor(shop);

        var response = await visitor.PostAsync("/cart/coupon", await visitor.FormAsync("/albums/1"), ("coupon", "\0"));

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains("That did not work", await response.Content.ReadAsStringAsync());
        Assert.Equal((HttpStatusCode.NotFound, HttpStatusCode.NotFound), (await visitor.StatusAsync("/error"), await visitor.StatusAsync("/failure")));
    }

    [Fact]
    public async Task A_store_that_is_down_gets_a_page_and_ends_no_login()
    {
        var server = await DatabaseServer.SharedAsync("postgresql");
        await using var database = await server.CreateDatabaseAsync();
        await using var proxy = new FaultProxy(server);
        await using var shop = new RunningShop(_ => $"postgresql:{server.ConnectionString(database.Name, proxy.Port)}");
        using var customer = await Visitor.SignedInAsync(shop, "customer@example.com");
        using var stranger = new Visitor(shop);

        proxy.LongestAnswer = 0;

        foreach (var (visitor, url, text) in new[] { (stranger, "/playlists", "Back in a moment"), (customer, "/invoices", "Back in a moment"), (customer, "/api/auth/me", "unavailable") })
        {
            var response = await visitor.Http.GetAsync(url);
            Assert.Equal((url, HttpStatusCode.ServiceUnavailable), (url, response.StatusCode));
            Assert.Contains(text, await response.Content.ReadAsStringAsync());
        }

        proxy.LongestAnswer = int.MaxValue;
        Assert.Equal(HttpStatusCode.OK, await customer.StatusAsync("/invoices"));
    }

    [Fact]
    public void A_port_that_is_taken_ends_the_start_without_a_crash()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        string[] args = ["--store", "memory", "--urls", $"http://{holder.LocalEndpoint}", "--Logging:LogLevel:Microsoft", "None"];

        Assert.Equal(1, typeof(Program).Assembly.EntryPoint!.Invoke(null, [args]));
    }
}
