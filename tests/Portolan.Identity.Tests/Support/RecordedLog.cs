using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Portolan.Identity.Tests.Support;

internal sealed class RecordedLog : ILogger, ILoggerProvider
{
    public ConcurrentQueue<(LogLevel Level, int EventId, string Text)> Entries { get; } = new();

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Entries.Enqueue((logLevel, eventId.Id, formatter(state, exception) + exception));

    public ILogger CreateLogger(string categoryName) => this;

    public void Dispose()
    {
    }
}
