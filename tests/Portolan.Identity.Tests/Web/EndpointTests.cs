using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Portolan.Identity.AspNetCore;

namespace Portolan.Identity.Tests.Web;

public sealed class EndpointTests
{
    private static readonly object Credentials = new { identifier = Rig.Ada, password = Rig.Password };

    [Fact]
    public async Task A_person_registers_verifies_logs_in_resets_and_logs_out()
    {
        await using var site = await Site.StartAsync();
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.GetAsync("/api/auth/me", ("Accept", "text/html"))).StatusCode);
        await site.EnrolAsync("Ada@example.com");
        var before = await site.LoginAsync();
        Assert.Equal("""{"accountId":"42","identifier":"Ada@example.com"}""", await (await site.GetAsync("/api/auth/me", before)).Content.ReadAsStringAsync());

        Assert.Equal(HttpStatusCode.Accepted, (await site.PostAsync("forgot", new { identifier = "ADA@example.com" })).StatusCode);
        var (kind, issued) = site.Mails.Last();
        Assert.Equal((IdentityMailKind.Reset, "Ada@example.com"), (kind, issued.SendTo));
        var reset = new { token = issued.Token, password = Rig.Other };
        Assert.Equal(HttpStatusCode.NoContent, (await site.PostAsync("reset", reset)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await site.PostAsync("reset", reset)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.GetAsync("/api/auth/me", before)).StatusCode);

        var after = ("Cookie", Site.CookieOf(await site.PostAsync("login", new { identifier = Rig.Ada, password = Rig.Other })));
        Assert.Equal("__Host-login=", Site.CookieOf(await site.PostAsync("logout", new { }, after)));
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.GetAsync("/api/auth/me", after)).StatusCode);

        var logged = string.Join(' ', site.Log.Entries.Select(entry => entry.Text));
        Assert.All([Rig.Password, Rig.Other, issued.Token, after.Item2[^48..]], secret => Assert.DoesNotContain(secret, logged));
    }

    [Theory]
    [InlineData("register", Rig.Other, false)]
    [InlineData("register", Rig.Other, true)]
    [InlineData("register", "short", false)]
    [InlineData("forgot", "", false)]
    [InlineData("forgot", "", true)]
    [InlineData("login", Rig.Other, false)]
    public async Task Answers_are_the_same_whatever_the_state_of_the_identifier(string endpoint, string password, bool mailFails)
    {
        await using var site = await Site.StartAsync(options => options.RequestsPerMinute = 1000);
        await site.EnrolAsync("active");
        await site.EnrolAsync("blocked");
        await site.Identities.Identification.BlockAsync((await site.Identities.Search.FindByIdentifierAsync("blocked"))!.Id).Is(Success);
        await site.PostAsync("register", new { identifier = "unverified", password = Rig.Other });
        site.IsBroken = mailFails;

        // Enough rounds to pass the limits on failures and on reset tokens.
        for (var round = 0; round < 12; round++)
        {
            HashSet<string> answers = [];
            foreach (var identifier in new[] { "unknown", "active", "blocked", "unverified" })
            {
                var response = await site.PostAsync(endpoint, new { identifier, password });
                response.Headers.Date = null;
                answers.Add(response + await response.Content.ReadAsStringAsync());
            }

            Assert.DoesNotContain("StatusCode: 500", Assert.Single(answers));
        }
    }

    [Fact]
    public async Task An_answer_that_must_tell_nothing_is_held_back_after_its_work_is_done()
    {
        await using var site = await Site.StartAsync(options => options.UniformResponseTime = TimeSpan.FromDays(1));
        var context = new DefaultHttpContext { RequestServices = site.Services };

        var answer = site.Flows.RegisterAsync(context, Rig.Ada, Rig.Password);
        await TestRun.UntilAsync(() => Task.FromResult(!site.Mails.IsEmpty), "the mail is sent");
        await site.GetAsync("/api/auth/me");

        Assert.False(answer.IsCompleted);
    }

    [Fact]
    public async Task Registering_a_held_address_mails_its_owner_and_changes_nothing()
    {
        await using var site = await Site.StartAsync();
        await site.EnrolAsync();

        await site.PostAsync("register", new { identifier = "ADA@example.com", password = Rig.Other });

        var (kind, issued) = site.Mails.Last();
        Assert.Equal((IdentityMailKind.AlreadyRegistered, Rig.Ada), (kind, issued.SendTo));
        Assert.Equal(HttpStatusCode.BadRequest, (await site.PostAsync("verify", new { token = issued.Token, password = Rig.Other })).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await site.PostAsync("login", Credentials)).StatusCode);
    }

    [Fact]
    public async Task An_account_that_could_not_be_made_at_verification_is_made_at_login()
    {
        await using var site = await Site.StartAsync();
        await site.PostAsync("register", Credentials);
        site.IsBroken = true;
        var verify = await site.PostAsync("verify", new { token = site.Mails.Last().Token.Token, password = Rig.Password });
        site.IsBroken = false;

        Assert.Equal(HttpStatusCode.InternalServerError, verify.StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await site.PostAsync("login", Credentials)).StatusCode);
    }

    [Theory]
    [InlineData("text/plain", "{}", HttpStatusCode.UnsupportedMediaType)]
    [InlineData("text/plain; x=\"application/json\"", "{}", HttpStatusCode.UnsupportedMediaType)]
    [InlineData("application/x-www-form-urlencoded", "identifier=a", HttpStatusCode.UnsupportedMediaType)]
    [InlineData(null, "{}", HttpStatusCode.UnsupportedMediaType)]
    [InlineData("application/json", "", HttpStatusCode.BadRequest)]
    [InlineData("application/json", "null", HttpStatusCode.BadRequest)]
    [InlineData("application/json", "[]", HttpStatusCode.BadRequest)]
    [InlineData("application/json", "{}", HttpStatusCode.BadRequest)]
    [InlineData("application/json", """{"identifier":null,"token":null}""", HttpStatusCode.BadRequest)]
    [InlineData("application/json", """{"identifier":7,"password":{}}""", HttpStatusCode.BadRequest)]
    [InlineData("application/json", """{"identifier":"\ud83d","password":"\ud83d"}""", HttpStatusCode.BadRequest)]
    [InlineData("application/json", "large", HttpStatusCode.RequestEntityTooLarge)]
    public async Task A_bad_body_gets_a_problem_that_says_why(string? type, string body, HttpStatusCode expected)
    {
        await using var site = await Site.StartAsync();
        foreach (var endpoint in new[] { "register", "verify", "login", "forgot", "reset" })
        {
            var content = new ByteArrayContent(Encoding.UTF8.GetBytes(body == "large" ? $$"""{"password":"{{new string('x', 20_000)}}"}""" : body));
            content.Headers.ContentType = type is null ? null : MediaTypeHeaderValue.Parse(type);

            var response = await site.SendAsync(HttpMethod.Post, $"/api/auth/{endpoint}", content);

            Assert.Equal(expected, response.StatusCode);
            Assert.NotEmpty((await response.Content.ReadFromJsonAsync<ProblemDetails>())!.Detail!);
        }
    }

    [Fact]
    public async Task The_application_can_refuse_an_identifier()
    {
        await using var site = await Site.StartAsync(options => options.ValidateIdentifier = text => text.Contains('@') ? null : "Give a mail address.");

        var response = await site.PostAsync("register", new { identifier = "ada", password = Rig.Password });

        Assert.Contains("Give a mail address.", await response.Content.ReadAsStringAsync());
        Assert.Empty(site.Mails);
    }

    [Fact]
    public async Task A_client_gets_sixty_requests_a_minute_whatever_address_it_claims()
    {
        await using var site = await Site.StartAsync();

        var responses = await Expect.AtOnceAsync(64, i => site.PostAsync("forgot", new { identifier = $"user{i}" }, ("X-Forwarded-For", $"192.0.2.{i}")));

        Assert.Equal(60, responses.Count(response => response.StatusCode == HttpStatusCode.Accepted));
        Assert.Equal(4, responses.Count(response => response is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null }));
    }

    [Theory]
    [InlineData("192.0.2.1", "192.0.2.2", true)]
    [InlineData("192.0.2.1", "::ffff:192.0.2.1", false)]
    [InlineData("2001:db8::1", "2001:db8::2", false)]
    [InlineData("2001:db8::1", "2001:db8:0:1::1", true)]
    public async Task A_client_is_an_IPv4_address_or_an_IPv6_network(string first, string second, bool areTwo)
    {
        await using var site = await Site.StartAsync(options => options.RequestsPerMinute = 1);
        Task<FlowResult> ForgotAsync(string address) => site.Flows.ForgotAsync(
            new DefaultHttpContext { RequestServices = site.Services, Connection = { RemoteIpAddress = IPAddress.Parse(address) } }, Rig.Ada);

        Assert.Equal((true, areTwo), ((await ForgotAsync(first)).Succeeded, (await ForgotAsync(second)).Succeeded));
    }

    [Fact]
    public async Task The_sixth_guess_is_told_to_wait()
    {
        await using var site = await Site.StartAsync();
        await site.EnrolAsync();
        for (var i = 0; i < 5; i++)
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await site.PostAsync("login", new { identifier = Rig.Ada, password = Rig.Other })).StatusCode);
        }

        var response = await site.PostAsync("login", Credentials);

        Assert.Equal((HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(15)), (response.StatusCode, response.Headers.RetryAfter!.Delta));
    }

    [Fact]
    public async Task Expired_rows_are_purged_on_a_timer()
    {
        await using var site = await Site.StartAsync();
        await site.PostAsync("register", Credentials);
        Assert.NotNull(await site.Identities.Search.FindByIdentifierAsync(Rig.Ada));

        await TestRun.UntilAsync(
            async () =>
            {
                site.Time.Advance(TimeSpan.FromHours(3));
                return await site.Identities.Search.FindByIdentifierAsync(Rig.Ada) is null;
            },
            "the registration is purged");
    }
}
