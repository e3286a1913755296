using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Times of day and durations as people write them.</summary>
internal static partial class TimeText
{
    public static Value ReadTime(string text)
    {
        var match = Clock().Match(text);
        var (hours, half) = (Number(match, "hours"), match.Groups["half"].Value);
        if (!match.Success || match.Groups["sign"].Success || match.Groups["days"].Success || (half.Length == 0 ? hours > 23 : hours is < 1 or > 12))
        {
            return default;
        }

        return Value.Of(new TimeOnly((long)Ticks(match, half.Length == 0 ? hours : (hours % 12) + (half is "p" or "P" ? 12 : 0))));
    }

    /// <summary>Unlike <see cref="TimeSpan.Parse(string)"/>, this reads <c>25:00:00</c> as hours, as a spreadsheet means it.</summary>
    public static Value ReadDuration(string text)
    {
        if (Clock().Match(text) is { Success: true } match && !match.Groups["half"].Success)
        {
            var ticks = Ticks(match, (Number(match, "days") * 24) + Number(match, "hours")) * (match.Groups["sign"].Success ? -1 : 1);
            return ticks >= long.MinValue && ticks <= long.MaxValue ? Value.Of(new TimeSpan((long)ticks)) : default;
        }

        try
        {
            // Years and months have no fixed length.
            return text.Split('T')[0].AsSpan().ContainsAny('Y', 'M') ? default : Value.Of(XmlConvert.ToTimeSpan(text));
        }
        catch (Exception e) when (e is FormatException or OverflowException)
        {
            return default;
        }
    }

    private static Int128 Ticks(Match match, long hours) =>
        ((Int128)((hours * 3600) + (Number(match, "minutes") * 60) + Number(match, "seconds")) * TimeSpan.TicksPerSecond)
        + long.Parse(match.Groups["fraction"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);

    private static long Number(Match match, string name) => match.Groups[name] is { Success: true } digits ? long.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^(?<sign>-)?((?<days>[0-9]{1,8})\.)?(?<hours>[0-9]{1,9}):(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9])([.,](?<fraction>[0-9]{1,12}))?)?(\s?(?<half>[aApP])\.?[mM]\.?)?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();
}
