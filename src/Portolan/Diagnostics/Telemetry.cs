using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Portolan.Diagnostics;

/// <summary>The source and instruments that listeners subscribe to. Their names follow OpenTelemetry's database conventions.</summary>
internal static class Telemetry
{
    public const string Name = "Portolan";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Source { get; } = new(Name);

    public static Histogram<double> Duration { get; } = Meter.CreateHistogram(
        "db.client.operation.duration",
        "s",
        "Duration of database client operations.",
        advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10] });

    public static Histogram<double> ReturnedRows { get; } = Meter.CreateHistogram(
        "db.client.response.returned_rows",
        "{row}",
        "The number of rows that a read returned.",
        advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000] });
}
