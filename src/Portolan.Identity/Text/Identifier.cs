using System.Text;

namespace Portolan.Identity;

/// <summary>An identifier as it is shown and mailed to, and in the one form that it is compared in.</summary>
internal sealed record Identifier(string Text, string Canonical)
{
    private const int MaxLength = IdentityRecord.MaxIdentifierLength;

    // The Kelvin sign, the Greek question mark and the Greek varia: all that NFC turns into ASCII.
    private const string AsciiLookalikes = "\u212A\u037E\u1FEF";

    public static Refusal Malformed { get; } = Refusal.Rejected($"An identifier has 1 to {MaxLength} characters, and no control characters.");

    /// <summary>Null if the text cannot be an identifier. Those of the application's own kinds, often opaque, are taken exactly.</summary>
    public static Identifier? Parse(string? typed, string kind = IdentityKinds.Password)
    {
        var folds = kind == IdentityKinds.Password;
        var text = folds ? typed.AsSpan().Trim() : typed;
        if (text.Length is 0 or > MaxLength || !UnicodeText.IsWellFormed(text)
            || text.ContainsAnyInRange('\0', '\u001F') || text.ContainsAnyInRange('\u007F', '\u009F') || text.ContainsAny('\u2028', '\u2029'))
        {
            return null;
        }

        var canonical = folds ? Fold(text) : text.ToString();
        return canonical.Length > MaxLength ? null : new(text.ToString(), canonical);
    }

    /// <summary>NFC and simple case folding, except that no other character ever becomes an ASCII one: that would be another mailbox.</summary>
    private static string Fold(ReadOnlySpan<char> text)
    {
        var at = text.IndexOfAny(AsciiLookalikes);
        if (at >= 0)
        {
            return Fold(text[..at]) + text[at] + Fold(text[(at + 1)..]);
        }

        var folded = new StringBuilder(text.Length);
        foreach (var rune in UnicodeText.ToNfc(text.ToString()).EnumerateRunes())
        {
            var lower = Rune.ToLowerInvariant(Rune.ToUpperInvariant(rune));
            folded.Append((lower.IsAscii == rune.IsAscii ? lower : rune).ToString());
        }

        return UnicodeText.ToNfc(folded.ToString());
    }
}
