using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Portolan.AspNetCore;

/// <summary>Answers Portolan's errors with problem details, and keeps the error itself for the log.</summary>
internal sealed partial class ProblemMiddleware(ILogger logger)
{
    public async Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http).ConfigureAwait(false);
        }
        catch (PortolanException error) when (!http.Response.HasStarted && Problems.For(error, http.Request) is { Status: { } status } problem)
        {
            // A query that fails with no parameter at fault may be the application's mistake.
            var level = status >= StatusCodes.Status500InternalServerError ? LogLevel.Error : error is QueryException { Parameter: null } ? LogLevel.Warning : LogLevel.Debug;
            Answered(logger, level, status, error);

            http.Response.StatusCode = status;
            http.Response.ContentLength = null;
            http.Response.Headers.ETag = default;
            http.Response.Headers.ContentDisposition = default;
            http.Response.Headers.CacheControl = "no-store";
            await WriteAsync(http, problem).ConfigureAwait(false);
        }
    }

    private static async Task WriteAsync(HttpContext http, ProblemDetails problem)
    {
        // The application's own writer, where it has one, adds its trace id and its customizations.
        var service = http.RequestServices.GetService<IProblemDetailsService>();
        if (service is null || !await service.TryWriteAsync(new ProblemDetailsContext { HttpContext = http, ProblemDetails = problem }).ConfigureAwait(false))
        {
            await http.Response.WriteAsJsonAsync(problem, ProblemJson.Default.ProblemDetails, "application/problem+json").ConfigureAwait(false);
        }
    }

    [LoggerMessage(EventId = 1, EventName = "ProblemAnswered", Message = "Answered {Status} for this error.")]
    private static partial void Answered(ILogger logger, LogLevel level, int status, Exception error);
}

[JsonSerializable(typeof(ProblemDetails))]
[JsonSerializable(typeof(JsonElement))]
[JsonSerializable(typeof(Dictionary<string, string[]>))]
internal sealed partial class ProblemJson : JsonSerializerContext;
