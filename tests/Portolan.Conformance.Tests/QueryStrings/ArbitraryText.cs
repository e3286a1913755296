using CsCheck;

namespace Portolan.Conformance.Tests.QueryStrings;

/// <summary>Seeded query strings: noise alone would never get past the first name, so most are near misses.</summary>
internal static class ArbitraryText
{
    private static readonly Gen<string> Names = Gen.OneOfConst(
        "id", "name", "name", "composer", "price", "label", "label.founded", "mood", "live", "rating", "code", "released", "recorded", "added",
        "slot", "length", "letters", "sort", "fields", "page", "size", "after", "secret", "");

    private static readonly Gen<string> Operators = Gen.OneOfConst("", "", "eq:", "ne:", "gt:", "gte:", "lt:", "lte:", "in:", "like:", "contains:", "starts:", "null:", ":");

    private static readonly Gen<string> Values = Gen.Frequency(
        (1, Gen.String[0, 6]),
        (1, Gen.Char["0123456789-+.,:%\\_eTZ'\"&="].Array[0, 10].Select(c => new string(c))),
        (4, Gen.OneOfConst(
            "", "1", "-1", "0", "1,2", "true", "Loud", "name", "-price,id", "2147483647", "2147483648", "21474836", "0.0000000000000000000000000001",
            "9999999999999999999999999999", "1e308", "1e309", "NaN", "0001-01-01", "9999-12-31T23:59:59.9999999", "0001-01-01T00:00%2B14:00",
            "23:59:59.9999999", "10675199.02:48:05", "-10675199.02:48:05", "%00", "%FF%FE", "%ED%A0%80", "%F0%9F%8E%B5", "\\", "%25_\\", "';--")));

    public static Gen<string> QueryStrings { get; } =
        Gen.Select(Names, Operators, Values, (name, op, value) => $"{name}={op}{value}").Array[1, 2].Select(terms => string.Join("&", terms));

    public static IEnumerable<string> Samples(Gen<string> texts, int count)
    {
        var random = new PCG(1, 1375);
        return Enumerable.Range(0, count).Select(i => texts.Generate(random, null, out _));
    }
}
