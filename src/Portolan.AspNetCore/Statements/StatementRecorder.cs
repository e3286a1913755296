using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Portolan.Diagnostics;

namespace Portolan.AspNetCore;

/// <summary>Files the stores' spans under the request that started them, and serves the latest requests.</summary>
internal sealed class StatementRecorder : IDisposable
{
    public const int MaxRequests = 50;

    private readonly string _key = $"Portolan.Request.{Guid.NewGuid()}";
    private readonly AsyncLocal<RequestRecord?> _current = new();
    private readonly ConcurrentQueue<RequestRecord> _requests = new();
    private readonly ActivityListener _listener;
    private readonly PathString _path;

    public StatementRecorder(PathString path)
    {
        _path = path;
        _listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => _current.Value is null ? ActivitySamplingResult.None : ActivitySamplingResult.AllData,
            ActivityStarted = span => span.SetCustomProperty(_key, _current.Value),
            ActivityStopped = span => (span.GetCustomProperty(_key) as RequestRecord)?.Add(
                span.GetTagItem("db.query.text") as string ?? span.DisplayName, span.Duration, span.Status == ActivityStatusCode.Error),
        };
        ActivitySource.AddActivityListener(_listener);
    }

    public async Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Path == _path && HttpMethods.IsGet(http.Request.Method))
        {
            await StatementsPage.WriteAsync(http.Response, [.. _requests.Reverse()]).ConfigureAwait(false);
            return;
        }

        var request = _current.Value = new RequestRecord(http.Request.Method, http.Request.PathBase + http.Request.Path);
        var started = Stopwatch.GetTimestamp();
        try
        {
            await next(http).ConfigureAwait(false);
        }
        finally
        {
            request.Time = Stopwatch.GetElapsedTime(started);
            Keep(request);
        }
    }

    public void Dispose() => _listener.Dispose();

    private void Keep(RequestRecord request)
    {
        if (request.Totals.Count == 0)
        {
            return;
        }

        _requests.Enqueue(request);
        if (_requests.Count > MaxRequests)
        {
            _requests.TryDequeue(out _);
        }
    }
}
