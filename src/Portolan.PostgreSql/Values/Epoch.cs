namespace Portolan.PostgreSql;

/// <summary>
/// Dates and times as the numbers that PostgreSQL sends, counted from the year 2000. Npgsql's own conversion would store the
/// first and last dates as infinities, and depends on switches that the whole process shares.
/// </summary>
internal static class Epoch
{
    private static readonly DateTime Start = new(2000, 1, 1);
    private static readonly int StartDay = DateOnly.FromDateTime(Start).DayNumber;

    /// <summary>An integer as it is, and a moment or time of day in microseconds.</summary>
    public static long Whole(in Value value) => value.Kind switch
    {
        ValueKind.DateTime => (value.Low - Start.Ticks) / TimeSpan.TicksPerMicrosecond,
        ValueKind.Time => value.Low / TimeSpan.TicksPerMicrosecond,
        _ => value.Low,
    };

    public static int Days(in Value date) => (int)date.Low - StartDay;

    /// <summary>The infinities, which other programs write for the first and last moments, are read as those.</summary>
    public static Value Moment(long microseconds) => Value.Of(microseconds switch
    {
        long.MinValue => DateTime.MinValue,
        long.MaxValue => DateTime.MaxValue,
        _ => Start.AddTicks(checked(microseconds * TimeSpan.TicksPerMicrosecond)),
    });

    public static Value Date(int days) => Value.Of(days switch
    {
        int.MinValue => DateOnly.MinValue,
        int.MaxValue => DateOnly.MaxValue,
        _ => DateOnly.FromDayNumber(StartDay + days),
    });
}
