using System.Globalization;

namespace Portolan.Tests.Memory;

public sealed class RuleTests
{
    [Theory]
    [InlineData("", "%", true)]
    [InlineData("", "_", false)]
    [InlineData("abcabd", "%ab_", true)]
    [InlineData("abc", "A%", false)]
    [InlineData("a😀c", "a_c", true)]
    [InlineData("a😀c", "a__c", false)]
    [InlineData("50%", @"50\%", true)]
    [InlineData("500", @"50\%", false)]
    [InlineData(@"a\", @"a\", true)]
    [InlineData("a\nb", "a%b%%", true)]
    public void A_pattern_fits_the_whole_text(string text, string pattern, bool fits) => Assert.Equal(fits, TextRules.Like(text, pattern));

    [Theory]
    [InlineData(0, 2, "a\uFFFD")]
    [InlineData(2, 9, "\uFFFDb")]
    [InlineData(1, 2, "😀")]
    [InlineData(9, 1, "")]
    public void A_substring_is_always_whole_text(int start, int length, string expected) => Assert.Equal(expected, TextRules.Substring("a😀b", start, length));

    [Theory]
    [InlineData("2", "3", "0.666666666667")]
    [InlineData("-0.000000000001", "2", "-0.000000000001")]
    [InlineData("0.0000000000014999999999999999", "3", "0")]
    [InlineData("1", "0", null)]
    public void A_decimal_quotient_is_rounded_once(string left, string right, string? expected)
    {
        static decimal Parse(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

        Assert.Equal(expected is null ? null : Parse(expected), NumberRules.Divide(Parse(left), Parse(right)));
    }

    [Fact]
    public void Dates_stay_inside_the_calendar()
    {
        Assert.Equal(new DateOnly(2024, 2, 29), DateRules.AddMonths(new DateOnly(2024, 1, 31), 1));
        Assert.Equal(new DateOnly(9999, 12, 1), DateRules.AddMonths(DateOnly.MinValue, 119_987));
        Assert.Throws<OverflowException>(() => DateRules.AddMonths(DateOnly.MinValue, 119_988));
        Assert.Throws<OverflowException>(() => DateRules.AddMicroseconds(DateTime.MinValue, -1));
        Assert.Throws<OverflowException>(() => DateRules.AddMicroseconds(DateTime.MinValue, long.MaxValue));
    }
}
