namespace Portolan.Storage;

/// <summary>A function of its operands; null if any of them is.</summary>
internal sealed class Call(Function function, ColumnType type, params Scalar[] operands) : Scalar(type, operands.Any(o => o.IsNullable))
{
    public Function Function { get; } = function;

    public IReadOnlyList<Scalar> Operands { get; } = operands;
}

/// <summary>Each means what the .NET member of that name means, under the invariant culture. Text is counted in UTF-16 units, from 0.</summary>
internal enum Function : byte
{
    /// <summary>Of text, or of bytes.</summary>
    Length,
    ToUpper,
    ToLower,

    /// <summary>Trims what <see cref="char.IsWhiteSpace(char)"/> accepts, as the next two do.</summary>
    Trim,
    TrimStart,
    TrimEnd,

    /// <summary>Two or more texts.</summary>
    Concat,

    /// <summary>Text, start and perhaps length, neither negative. Past the end it gives what is there; half of a surrogate pair becomes U+FFFD.</summary>
    Substring,

    /// <summary>Text and part; -1 if absent.</summary>
    IndexOf,

    /// <summary>Text, old and new. An empty old text changes nothing.</summary>
    Replace,

    /// <summary>An integer's digits, or a Guid in lower case with hyphens.</summary>
    Spell,

    Abs,
    Floor,
    Ceiling,

    /// <summary>A decimal and a number of places from 0 to 28, or a double alone, rounded half to even.</summary>
    Round,

    /// <summary>A decimal and a number of places from 0 to 28, rounded half away from zero.</summary>
    RoundAway,

    // Parts of a DateTime, Instant, Date or Time, as Int32.
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    DayOfYear,

    /// <summary>Sunday is 0.</summary>
    DayOfWeek,

    /// <summary>The midnight that starts a DateTime's or Instant's day, of the same type.</summary>
    StartOfDay,

    /// <summary>The Date of a DateTime or Instant.</summary>
    DateOf,

    /// <summary>A DateTime, Instant or Date and an integer. For a Date it is a whole number of days' worth.</summary>
    AddMicroseconds,

    /// <summary>A DateTime, Instant or Date and an integer. The day is cut to the month's last.</summary>
    AddMonths,

    /// <summary>As an Int64: the length of a Duration, or how far a DateTime, Instant, Date or Time lies from the least of its type.</summary>
    Microseconds,

    /// <summary>The Duration of a number of microseconds.</summary>
    Duration,

    /// <summary>The store's clock, in UTC. Only a column's default uses it.</summary>
    Now,
}
