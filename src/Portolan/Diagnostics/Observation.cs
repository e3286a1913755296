using System.Data.Common;
using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Portolan.Diagnostics;

/// <summary>One statement on its way: a span, a measurement and a log entry. The first call that ends it counts.</summary>
internal sealed class Observation
{
    private readonly StoreDiagnostics _store;
    private readonly string _text;
    private readonly string[] _values;
    private readonly Activity? _activity;
    private readonly long _started = Stopwatch.GetTimestamp();
    private TagList _tags;
    private bool _ended;

    public Observation(StoreDiagnostics store, string? operation, string? table, string? text, string[] values, int batchSize)
    {
        var summary = operation is null ? null : table is null ? operation : $"{operation} {table}";
        (_store, _text, _values) = (store, text ?? summary ?? store.System, values);
        Tag("db.system.name", store.System);
        Tag("db.namespace", store.Database);
        Tag("db.operation.name", operation);
        Tag("db.collection.name", table);
        Tag("db.query.summary", summary);
        Tag("server.address", store.Host);
        Tag("server.port", store.Port);

        // A stream outlives the call that opens it, so the span never becomes the caller's current one.
        var current = Activity.Current;
        _activity = Telemetry.Source.StartActivity(summary ?? store.Database ?? store.System, ActivityKind.Client, default(ActivityContext), _tags);
        Activity.Current = current;
        if (_activity is { IsAllDataRequested: true })
        {
            _activity.SetTag("db.query.text", text).SetTag("db.operation.batch.size", batchSize > 1 ? batchSize : null);
            for (var i = 0; i < values.Length; i++)
            {
                _activity.SetTag($"db.query.parameter.{i}", values[i]);
            }
        }
    }

    /// <summary>Ends a read.</summary>
    public void Returned(long rows)
    {
        if (!_ended)
        {
            _activity?.SetTag("db.response.returned_rows", rows);
            Telemetry.ReturnedRows.Record(rows, _tags);
            Done(rows);
        }
    }

    /// <summary>Ends a write.</summary>
    public void Done(long rows)
    {
        if (End() is not { } milliseconds || !_store.Logger.IsEnabled(LogLevel.Debug))
        {
            return;
        }

        if (_values.Length == 0)
        {
            StatementLog.Ran(_store.Logger, milliseconds, rows, _text);
        }
        else
        {
            var values = string.Join(", ", _values);
            StatementLog.RanWithValues(_store.Logger, milliseconds, rows, _text, values);
        }
    }

    /// <summary>Ends a statement that failed. Only the error's type and code are kept, since a driver's message may quote a row.</summary>
    public void Fail(Exception error)
    {
        if (_ended)
        {
            return;
        }

        var type = error.GetType().FullName!;
        var code = error.InnerException is DbException driver ? driver.SqlState ?? _store.StatusCode?.Invoke(driver) : null;
        Tag("error.type", type);
        Tag("db.response.status_code", code);
        _activity?.SetTag("error.type", type).SetTag("db.response.status_code", code)
            .SetStatus(ActivityStatusCode.Error, error is PortolanException ? error.Message : null);
        var milliseconds = End()!.Value;
        StatementLog.Failed(_store.Logger, milliseconds, type, _text);
    }

    private double? End()
    {
        if (_ended)
        {
            return null;
        }

        _ended = true;
        var elapsed = Stopwatch.GetElapsedTime(_started);
        Telemetry.Duration.Record(elapsed.TotalSeconds, _tags);
        var current = Activity.Current;
        _activity?.Stop();
        Activity.Current = current;
        return Math.Round(elapsed.TotalMilliseconds, 3);
    }

    private void Tag(string name, object? value)
    {
        if (value is not null)
        {
            _tags.Add(name, value);
        }
    }
}
