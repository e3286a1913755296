using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Dates as people write them, with or without a time and an offset. Neither the machine's culture nor its zone matters.</summary>
internal static partial class DateText
{
    private const int MaxLength = 80;
    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>A time with an offset becomes UTC, unless <paramref name="keepsClock"/>.</summary>
    public static Reading Read(string text, int? twoDigitYearMax, bool keepsClock)
    {
        if (Match(text) is not { Success: true } match)
        {
            return default;
        }

        var parts = match.Groups;
        var time = parts["time"].Success ? TimeText.ReadTime(parts["time"].Value) : Value.Of(TimeOnly.MinValue);
        var year = parts["year"].Length == 4 ? Number(parts["year"]) : twoDigitYearMax is { } last ? last - ((last - Number(parts["year"])) % 100) : 0;
        var offset = parts["hours"].Success && !keepsClock ? new TimeSpan(Number(parts["hours"]), Number(parts["minutes"]), 0) * (parts["sign"].Value == "+" ? 1 : -1) : default;
        if (parts["a"].Success)
        {
            return new(At(Number(parts["b"]), Number(parts["a"])), At(Number(parts["a"]), Number(parts["b"])), parts["mark"].Value[0]);
        }

        var name = parts["name"].Value;
        return Reading.Of(At(name.Length > 0 ? Array.FindIndex(Months, m => m.StartsWith(name, StringComparison.OrdinalIgnoreCase)) + 1 : Number(parts["month"]), Number(parts["day"])));

        Value At(int month, int day)
        {
            if (time.IsNull || year < 1 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            {
                return default;
            }

            var ticks = new DateTime(year, month, day).Ticks + time.Time.Ticks - offset.Ticks;
            return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? Value.Of(new DateTime(ticks)) : default;
        }
    }

    public static bool HasShortYear(string text) => Match(text)?.Groups["year"].Length == 2;

    private static Match? Match(string text) => text.Length > MaxLength ? null : Spellings().Match(text);

    private static int Number(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
        (   (?<year>[0-9]{4}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
          | (?<year>(1[89]|2[01])[0-9]{2}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
          | (?<a>[0-9]{1,2}) (?<mark>[-/.]) \s? (?<b>[0-9]{1,2}) \k<mark> \s? (?<year>[0-9]{4}|[0-9]{2})
          | (?<day>[0-9]{1,2}) (st|nd|rd|th|\.)? [-/\s]? (?<name>[a-z]{3,9}) \.?,? [-/\s]? (?<year>[0-9]{4}|[0-9]{2})
          | (?<name>[a-z]{3,9}) \.? [-/\s] (?<day>[0-9]{1,2}) (st|nd|rd|th)? ,? [-/\s] (?<year>[0-9]{4}|[0-9]{2})
        )
        (   (t|,?\s+) (?<time>[0-9]{1,2}:[0-9:.,]+(\s?[ap]\.?m\.?)?)
            \s? (z|utc|gmt)? ((?<sign>[+-]) (?<hours>[01][0-9]) (:?(?<minutes>[0-5][0-9]))?)?
        )?\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Spellings();
}
