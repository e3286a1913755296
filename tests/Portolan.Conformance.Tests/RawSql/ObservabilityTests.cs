using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Portolan.Conformance.Tests.RawSql;

// A listener is seen by the whole process, and would change what other tests allocate.
[CollectionDefinition(nameof(ObservabilityTests), DisableParallelization = true)]
[Collection(nameof(ObservabilityTests))]
public sealed class ObservabilityTests
{
    [Theory, EverySqlStore]
    public async Task A_statement_is_a_span_under_the_callers_and_a_measurement(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var durations = new ConcurrentQueue<double>();
        using var meter = new MeterListener { InstrumentPublished = (instrument, self) => Subscribe(instrument, self) };
        meter.SetMeasurementEventCallback<double>((_, seconds, _, _) => durations.Enqueue(seconds));
        meter.Start();

        // doc: listen-to-statements
        var statements = new ConcurrentQueue<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Portolan",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = statements.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        // end

        using var request = new Activity("request").Start();
        var secret = "Tides";
        await session.Query<Book>().Where(b => b.Title == secret).Select(b => b.Id).ToListAsync();
        session.Add(new Book(secret, 1m));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.SaveAsync());

        var (read, write) = (statements.First(), statements.Last());
        Assert.Equal(("SELECT book", ActivityKind.Client, request.SpanId), (read.DisplayName, read.Kind, read.ParentSpanId));
        Assert.Equal(store == Stores.MySql ? "mysql" : store, read.GetTagItem("db.system.name"));
        Assert.Equal(1L, read.GetTagItem("db.response.returned_rows"));
        Assert.StartsWith("SELECT", (string)read.GetTagItem("db.query.text")!);
        Assert.Equal((ActivityStatusCode.Error, "Portolan.DuplicateKeyException"), (write.Status, write.GetTagItem("error.type")));
        Assert.DoesNotContain(statements, s => $"{s.StatusDescription} {string.Join(' ', s.TagObjects)}".Contains(secret));
        Assert.Equal(statements.Count, durations.Count);
        Assert.Same(request, Activity.Current);
    }

    [Theory, EverySqlStore]
    public async Task Values_reach_the_log_only_on_request(string store)
    {
        foreach (var showValues in new[] { false, true })
        {
            using var log = new Log();
            await using var test = await Books.CreateAsync(store, b => b.UseLogging(log, showValues));
            await using var session = test.Store.OpenSession();

            await session.ExecuteAsync($"UPDATE book SET title = {"Hidden"} WHERE id = 2");

            Assert.Contains("1 rows: UPDATE book SET title", log.Lines.Last());
            Assert.Equal(showValues, log.Lines.Any(line => line.Contains("Hidden")));
        }
    }

    private static void Subscribe(Instrument instrument, MeterListener listener)
    {
        if (instrument is { Meter.Name: "Portolan", Name: "db.client.operation.duration" })
        {
            listener.EnableMeasurementEvents(instrument);
        }
    }

    private sealed class Log : ILoggerFactory, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue(formatter(state, exception));

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Lines.Clear();
    }
}
