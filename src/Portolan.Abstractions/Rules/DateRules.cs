namespace Portolan;

/// <summary>What date arithmetic means in a query, wherever it runs. A result outside the years 1 to 9999 throws <see cref="OverflowException"/>.</summary>
internal static class DateRules
{
    private const int MonthsInCalendar = 9999 * 12;

    public static DateTime AddMicroseconds(DateTime time, long microseconds)
    {
        var ticks = time.Ticks + ((Int128)microseconds * TimeSpan.TicksPerMicrosecond);
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new((long)ticks, time.Kind) : throw OutsideCalendar();
    }

    public static DateOnly AddMicroseconds(DateOnly date, long microseconds) =>
        DateOnly.FromDateTime(AddMicroseconds(date.ToDateTime(default), microseconds));

    /// <summary>The day is cut to the month's last.</summary>
    public static DateTime AddMonths(DateTime time, long months)
    {
        var month = ((time.Year - 1) * 12) + time.Month - 1;
        return months >= -month && months < MonthsInCalendar - month ? time.AddMonths((int)months) : throw OutsideCalendar();
    }

    public static DateOnly AddMonths(DateOnly date, long months) => DateOnly.FromDateTime(AddMonths(date.ToDateTime(default), months));

    private static OverflowException OutsideCalendar() => new("A date would lie outside the years 1 to 9999.");
}
