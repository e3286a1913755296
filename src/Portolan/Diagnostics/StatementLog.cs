using Microsoft.Extensions.Logging;

namespace Portolan.Diagnostics;

/// <summary>The log entries of statements. A failure is the caller's to report, so it is no louder than a success.</summary>
internal static partial class StatementLog
{
    [LoggerMessage(1, LogLevel.Debug, "Ran in {Milliseconds} ms, {Rows} rows: {Statement}", EventName = "StatementRan")]
    public static partial void Ran(ILogger logger, double milliseconds, long rows, string statement);

    [LoggerMessage(2, LogLevel.Debug, "Ran in {Milliseconds} ms, {Rows} rows: {Statement} with [{Values}]", EventName = "StatementRanWithValues")]
    public static partial void RanWithValues(ILogger logger, double milliseconds, long rows, string statement, string values);

    [LoggerMessage(3, LogLevel.Debug, "Failed after {Milliseconds} ms with {Error}: {Statement}", EventName = "StatementFailed")]
    public static partial void Failed(ILogger logger, double milliseconds, string error, string statement);
}
