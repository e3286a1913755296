using System.Text;

namespace Portolan;

/// <summary>Settles what a file leaves in doubt, and limits its size. What a file itself makes plain comes first.</summary>
public sealed class FileStoreOptions
{
    /// <summary>How to read a column in which no date tells the day from the month. With none, such a column is an error.</summary>
    public DateOrder? DateOrder
    {
        get;
        init => field = value is { } order && !Enum.IsDefined(order) ? throw new ArgumentOutOfRangeException(nameof(DateOrder), "Use DayFirst or MonthFirst.") : value;
    }

    /// <summary><c>'.'</c> or <c>','</c>: how to read a column in which no number tells whether <c>1,234</c> is about one or about a thousand.</summary>
    public char? DecimalSeparator
    {
        get;
        init => field = value is null or '.' or ',' ? value : throw new ArgumentOutOfRangeException(nameof(DecimalSeparator), "Use '.' or ','.");
    }

    /// <summary>The last of the hundred years that two digits can stand for, such as 2049. With none, a two-digit year is an error.</summary>
    public int? TwoDigitYearMax
    {
        get;
        init => field = value is null or (>= 100 and <= 9999) ? value : throw new ArgumentOutOfRangeException(nameof(TwoDigitYearMax), "Use a year from 100 to 9999.");
    }

    /// <summary>The code page of files that name no encoding and are not UTF-8. With none, Western text is read as Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The largest file that is read or written, in bytes: 256 MiB unless set, and at most 1,000,000,000.</summary>
    public long MaxFileSize
    {
        get;
        init => field = value is > 0 and <= 1_000_000_000 ? value : throw new ArgumentOutOfRangeException(nameof(MaxFileSize), "Use a size from 1 to 1,000,000,000 bytes.");
    } = 256 * 1024 * 1024;
}
