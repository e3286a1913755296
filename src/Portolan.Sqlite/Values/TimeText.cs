namespace Portolan.Sqlite;

/// <summary>Dates and times as text. What is written sorts as the times do; what is read is any spelling that SQLite's date functions take.</summary>
internal static class TimeText
{
    public const int MaxLength = 26;

    /// <summary>The Julian day at which the year 1 begins.</summary>
    public const double FirstJulianDay = 1721425.5;

    private const double EndJulianDay = 5373484.5;

    /// <summary>Writes <c>2024-01-31 09:30:00.25</c>, or its date or time alone, and gives the length.</summary>
    public static int Write(in Value value, Span<byte> text)
    {
        var length = 0;
        if (value.Kind != ValueKind.Time)
        {
            var (year, month, day) = value.Kind == ValueKind.Date ? value.Date : DateOnly.FromDateTime(value.DateTime);
            "0000-00-00 "u8.CopyTo(text);
            Put(text[..4], year);
            Put(text[5..7], month);
            Put(text[8..10], day);
            if (value.Kind == ValueKind.Date)
            {
                return 10;
            }

            length = 11;
        }

        var (seconds, micros) = Math.DivRem(value.Low % TimeSpan.TicksPerDay / TimeSpan.TicksPerMicrosecond, 1_000_000);
        var time = text[length..];
        "00:00:00."u8.CopyTo(time);
        Put(time[..2], (int)seconds / 3600);
        Put(time[3..5], (int)seconds / 60 % 60);
        Put(time[6..8], (int)seconds % 60);
        if (micros == 0)
        {
            return length + 8;
        }

        Put(time[9..15], (int)micros);
        return length + time[..15].TrimEnd((byte)'0').Length;
    }

    /// <summary>Reads a date with perhaps a time and a zone, which moves it to UTC.</summary>
    public static bool TryParseMoment(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (text is not [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _, .. var rest]
            || Number(text[..4]) is not (>= 1 and var year)
            || Number(text[5..7]) is not (>= 1 and <= 12 and var month)
            || (Number(text[8..10]) is var day && (day < 1 || day > DateTime.DaysInMonth(year, month))))
        {
            return false;
        }

        rest = rest.TrimStart(" T"u8);
        if (!rest.IsEmpty && !TryParseTime(rest, out ticks))
        {
            return false;
        }

        ticks += new DateTime(year, month, day).Ticks;
        return IsInCalendar(ticks);
    }

    /// <summary>Reads a time with perhaps a zone, which may move it out of the day.</summary>
    public static bool TryParseTime(ReadOnlySpan<byte> text, out long ticks)
    {
        if (!TryParseMinutes(ref text, out ticks))
        {
            return false;
        }

        if (text is [(byte)':', _, _, ..] && Number(text[1..3]) is >= 0 and < 60 and var seconds)
        {
            ticks += seconds * TimeSpan.TicksPerSecond;
            text = text[3..];
            if (text is [(byte)'.', ..])
            {
                text = text[1..];
                for (var unit = TimeSpan.TicksPerSecond / 10; text is [>= (byte)'0' and <= (byte)'9', ..]; unit /= 10, text = text[1..])
                {
                    ticks += unit < TimeSpan.TicksPerMicrosecond ? 0 : (text[0] - '0') * unit;
                }
            }
        }

        text = text.Trim((byte)' ');
        if (text is [((byte)'+' or (byte)'-') and var sign, .. var zone] && TryParseMinutes(ref zone, out var offset))
        {
            ticks += sign == '+' ? -offset : offset;
            return zone.IsEmpty;
        }

        return text is [] or [(byte)'Z' or (byte)'z'];
    }

    /// <summary>Reads a Julian day in the years 1 to 9999, or else Unix seconds, to the millisecond as SQLite does.</summary>
    public static bool TryFromNumber(double number, out long ticks)
    {
        var milliseconds = number is >= FirstJulianDay and < EndJulianDay
            ? Math.Round((number - FirstJulianDay) * TimeSpan.MillisecondsPerDay)
            : Math.Round(number * 1000) + (DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMillisecond);
        ticks = Math.Abs(milliseconds) < 9e14 ? (long)milliseconds * TimeSpan.TicksPerMillisecond : -1;
        return IsInCalendar(ticks);
    }

    private static bool IsInCalendar(long ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;

    private static bool TryParseMinutes(ref ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (text is not [_, _, (byte)':', _, _, ..] || Number(text[..2]) is not (>= 0 and < 24 and var hours) || Number(text[3..5]) is not (>= 0 and < 60 and var minutes))
        {
            return false;
        }

        ticks = ((hours * 60) + minutes) * TimeSpan.TicksPerMinute;
        text = text[5..];
        return true;
    }

    private static int Number(ReadOnlySpan<byte> digits)
    {
        var number = 0;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiDigit((char)digit))
            {
                return -1;
            }

            number = (number * 10) + digit - '0';
        }

        return number;
    }

    private static void Put(Span<byte> digits, int number)
    {
        for (var i = digits.Length - 1; i >= 0; i--, number /= 10)
        {
            digits[i] = (byte)('0' + (number % 10));
        }
    }
}
