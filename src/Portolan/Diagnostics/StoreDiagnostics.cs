using System.Data.Common;
using Microsoft.Extensions.Logging;
using Portolan.Storage;

namespace Portolan.Diagnostics;

/// <summary>A store's logs, traces and metrics.</summary>
/// <param name="context">Gives the logger, and says whether values may be shown.</param>
/// <param name="system">The <c>db.system.name</c>, such as <c>sqlite</c>.</param>
/// <param name="database">The <c>db.namespace</c>.</param>
/// <param name="host">The <c>server.address</c>.</param>
/// <param name="port">The <c>server.port</c>.</param>
internal sealed class StoreDiagnostics(StoreContext context, string system, string? database = null, string? host = null, int? port = null)
{
    public ILogger Logger { get; } = context.Logging.CreateLogger(Telemetry.Name);

    public bool LogsValues { get; } = context.LogsValues;

    public string System { get; } = system;

    public string? Database { get; } = database;

    public string? Host { get; } = host;

    public int? Port { get; } = port;

    /// <summary>The <c>db.response.status_code</c> of a driver's error that has no SQLSTATE.</summary>
    public Func<DbException, string?>? StatusCode { get; init; }

    /// <summary>Whether anything listens. Ask first where a statement's text costs something to make.</summary>
    public bool IsObserved =>
        Telemetry.Source.HasListeners() || Telemetry.Duration.Enabled || Telemetry.ReturnedRows.Enabled || Logger.IsEnabled(LogLevel.Debug);

    /// <summary>Starts timing a statement. With no listener it gives null and allocates nothing.</summary>
    /// <param name="operation">The verb, such as <c>SELECT</c>; null for the user's own text.</param>
    /// <param name="table">The main table, if there is one.</param>
    /// <param name="text">The statement, which holds no values.</param>
    /// <param name="values">Its parameters, shown only on opt-in.</param>
    /// <param name="batchSize">The number of rows or statements that go together.</param>
    public Observation? Start(string? operation, Table? table, string? text, ReadOnlySpan<Value> values = default, int batchSize = 1) =>
        IsObserved ? new Observation(this, operation, table?.ToString(), text, LogsValues ? ValueText.Of(values) : [], batchSize) : null;
}
