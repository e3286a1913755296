using System.Globalization;
using System.Security.Claims;
using System.Text.Json;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace Portolan.Identity.AspNetCore;

/// <summary>The flows as JSON. They need no antiforgery token: a foreign page can neither send JSON unasked nor hide its origin.</summary>
internal sealed class IdentityEndpoints(IdentityFlows flows)
{
    private const int MaxBodyBytes = 16 * 1024;

    private static readonly FlowResult NotJson = FlowResult.Failed(StatusCodes.Status415UnsupportedMediaType, "Send the body as application/json.");
    private static readonly FlowResult TooLarge = FlowResult.Failed(StatusCodes.Status413PayloadTooLarge, $"The body may have at most {MaxBodyBytes} bytes.");
    private static readonly FlowResult Malformed = FlowResult.Failed(StatusCodes.Status400BadRequest, "The body must be a JSON object whose members are text.");
    private static readonly FlowResult SignedOut = FlowResult.Failed(StatusCodes.Status401Unauthorized, "Nobody is signed in.");

    public void Map(IEndpointRouteBuilder routes)
    {
        Post("register", (context, body) => flows.RegisterAsync(context, body.Identifier, body.Password), EndpointDescription.Register);
        Post("verify", (context, body) => flows.VerifyAsync(context, body.Token, body.Password), EndpointDescription.Verify);
        Post("login", (context, body) => flows.LoginAsync(context, body.Identifier, body.Password), EndpointDescription.Login, context => WriteUserAsync(context, context.User));
        Post("forgot", (context, body) => flows.ForgotAsync(context, body.Identifier), EndpointDescription.Forgot);
        Post("reset", (context, body) => flows.ResetAsync(context, body.Token, body.Password), EndpointDescription.Reset);
        Add(HttpMethods.Post, "logout", LogoutAsync, EndpointDescription.Logout);
        Add(HttpMethods.Get, "me", MeAsync, EndpointDescription.Me);

        void Post(string path, Func<HttpContext, RequestBody, Task<FlowResult>> flow, EndpointDescription description, RequestDelegate? succeed = null)
        {
            succeed ??= Status(description.Success);
            Add(HttpMethods.Post, path, HandleAsync, description);

            // Routing refuses a type that the description does not name, with no reason and no count. This twin takes those requests.
            routes.MapPost(path, Guarded(HandleAsync)).WithOrder(1);

            async Task HandleAsync(HttpContext context)
            {
                var (body, refusal) = await ReadAsync(context.Request).ConfigureAwait(false);
                var result = refusal ?? await flow(context, body!).ConfigureAwait(false);
                await (result.Succeeded ? succeed(context) : FailAsync(context, result)).ConfigureAwait(false);
            }
        }

        void Add(string method, string path, RequestDelegate handle, EndpointDescription description) =>
            routes.MapMethods(path, [method], Guarded(handle)).WithMetadata([.. description.Metadata(handle)]);
    }

    private static RequestDelegate Status(int code) => context =>
    {
        context.Response.StatusCode = code;
        return Task.CompletedTask;
    };

    private static async Task LogoutAsync(HttpContext context)
    {
        // It has no body, so it may name no type. A form always names one.
        if (context.Request.ContentType is not null && !IsJson(context.Request))
        {
            await FailAsync(context, NotJson).ConfigureAwait(false);
            return;
        }

        await context.SignOutAsync(IdentityWebOptions.Scheme).ConfigureAwait(false);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    private static async Task MeAsync(HttpContext context)
    {
        var result = await context.AuthenticateAsync(IdentityWebOptions.Scheme).ConfigureAwait(false);
        await (result.Succeeded ? WriteUserAsync(context, result.Principal) : FailAsync(context, SignedOut)).ConfigureAwait(false);
    }

    private static bool IsJson(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type) && type.MediaType.Equals("application/json", StringComparison.OrdinalIgnoreCase);

    private static async Task<(RequestBody? Body, FlowResult? Refusal)> ReadAsync(HttpRequest request)
    {
        if (!IsJson(request))
        {
            return (null, NotJson);
        }

        var buffer = new byte[Math.Min(request.ContentLength ?? MaxBodyBytes, MaxBodyBytes) + 1];
        var length = await request.Body.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, request.HttpContext.RequestAborted).ConfigureAwait(false);
        if (length > MaxBodyBytes)
        {
            return (null, TooLarge);
        }

        try
        {
            return JsonSerializer.Deserialize(buffer.AsSpan(0, length), IdentityJson.Default.RequestBody) is { } body ? (body, null) : (null, Malformed);
        }
        catch (JsonException)
        {
            return (null, Malformed);
        }
    }

    private static Task WriteUserAsync(HttpContext context, ClaimsPrincipal user) =>
        context.Response.WriteAsJsonAsync(new IdentityLogin(user.GetAccountId().ToString()!, user.Identity!.Name!), IdentityJson.Default.IdentityLogin);

    // Written here and not by the application's problem service, whose trace ids would make like answers differ.
    private static Task FailAsync(HttpContext context, FlowResult result)
    {
        context.Response.StatusCode = result.StatusCode;
        if (result.RetryAfter is { } wait)
        {
            context.Response.Headers.RetryAfter = wait.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        }

        var problem = new IdentityProblem(Microsoft.AspNetCore.WebUtilities.ReasonPhrases.GetReasonPhrase(result.StatusCode), result.StatusCode, result.Message!);
        return context.Response.WriteAsJsonAsync(problem, IdentityJson.Default.IdentityProblem, "application/problem+json");
    }

    private RequestDelegate Guarded(RequestDelegate handle) => context =>
    {
        context.Response.Headers.CacheControl = "no-store";
        return flows.Admit(context) is { } refusal ? FailAsync(context, refusal) : handle(context);
    };
}
