namespace Portolan.Identity;

/// <summary>The ways in which people stretch a weak password to a required length.</summary>
internal static class Guessable
{
    private const int ShortestUnit = 8;
    private const int MostRuns = 3;

    private static readonly string[] Sequences =
    [
        .. new[]
        {
            "abcdefghijklmnopqrstuvwxyz", "01234567890123456789012345678901234567890", "1234567891011121314151617181920",
            "qwertyuiopasdfghjklzxcvbnm", "qwertzuiopasdfghjklyxcvbnm", "azertyuiopqsdfghjklmwxcvbn",
            "1q2w3e4r5t6y7u8i9o0p", "q1w2e3r4t5y6u7i8o9p0", "1qaz2wsx3edc4rfv5tgb6yhn7ujm", "zaq12wsxcde34rfvbgt56yhn", "qazwsxedcrfvtgbyhnujmikolp",
        }.SelectMany(sequence => new[] { sequence, string.Concat(sequence.Reverse()) }),
    ];

    public static IReadOnlyList<string> Words { get; } =
    [
        "password", "passw0rd", "p@ssword", "p@ssw0rd", "passphrase", "mypassword", "thisismypassword", "thisisapassword", "newpassword",
        "letmein", "welcome", "changeme", "iloveyou", "iloveyouforever", "admin", "administrator", "qwerty", "secret", "trustno1",
        "monkey", "dragon", "football", "baseball", "princess", "sunshine", "superman", "starwars", "whatever", "manchesterunited",
    ];

    /// <summary>The letters and digits alone, in lower case.</summary>
    public static string Squeeze(string text) => string.Concat(text.ToLowerInvariant().Where(char.IsLetterOrDigit));

    /// <summary>What a password may have been made from: itself, itself without digits at its ends, and what either repeats.</summary>
    public static string[] Stems(string password)
    {
        var whole = Squeeze(password);
        if (!IsMostOf(whole, password))
        {
            return [];
        }

        var core = whole.AsSpan().Trim("0123456789").ToString();

        // A long run of digits is a secret in itself, unless it is a pattern.
        var digits = string.Concat(whole.Where(char.IsAsciiDigit));
        return core.Length > 0 && (digits.Length <= ShortestUnit || IsPattern(digits)) ? [whole, Unit(whole), core, Unit(core)] : [whole, Unit(whole)];
    }

    /// <summary>Whether text repeats something short, or is a few runs along the alphabet or the keyboard.</summary>
    public static bool IsPattern(string text)
    {
        if (Unit(text).Length < Math.Min(ShortestUnit, text.Length))
        {
            return true;
        }

        var squeezed = Squeeze(text);
        var rest = squeezed.AsSpan();
        for (var run = 0; run < MostRuns && !rest.IsEmpty; run++)
        {
            rest = rest[RunLength(rest)..];
        }

        return rest.IsEmpty && IsMostOf(squeezed, text);
    }

    // A password of mostly symbols is not judged by its few letters.
    private static bool IsMostOf(string squeezed, string text) => squeezed.Length * 2 >= text.Length;

    private static int RunLength(ReadOnlySpan<char> text)
    {
        var length = text.IndexOfAnyExcept(text[0]) is >= 0 and var other ? other : text.Length;
        foreach (var sequence in Sequences)
        {
            while (length < text.Length && sequence.AsSpan().Contains(text[..(length + 1)], StringComparison.Ordinal))
            {
                length++;
            }
        }

        return length;
    }

    /// <summary>The shortest text that this one repeats, or else itself. The last repeat may be cut short.</summary>
    private static string Unit(string text)
    {
        for (var length = 1; length <= text.Length - Math.Min(length, 4); length++)
        {
            if (text.AsSpan(length).SequenceEqual(text.AsSpan(0, text.Length - length)))
            {
                return text[..length];
            }
        }

        return text;
    }
}
