using System.Buffers;
using System.Text;

namespace Portolan.Identity;

/// <summary>Checks and normalises text that a stranger typed.</summary>
internal static class UnicodeText
{
    private const int MaxDeviceLength = 256;

    // With invariant globalization, Normalize hands its input back and says nothing.
    private static readonly bool CanNormalize = "e\u0301".Normalize().Length == 1;

    /// <summary>False for half a surrogate pair, which UTF-8 cannot hold, and for U+FFFE, which cannot be normalised.</summary>
    public static bool IsWellFormed(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty)
        {
            if (Rune.DecodeFromUtf16(text, out var rune, out var length) != OperationStatus.Done || rune.Value == 0xFFFE)
            {
                return false;
            }

            text = text[length..];
        }

        return true;
    }

    public static string ToNfc(string text)
    {
        // Nothing below the first combining mark changes under NFC.
        if (!text.AsSpan().ContainsAnyExceptInRange('\0', '\u02FF'))
        {
            return text;
        }

        return CanNormalize ? text.Normalize() : throw new PlatformNotSupportedException(
            "This password or identifier needs Unicode normalisation, which .NET lacks in invariant globalization mode. "
            + "Set InvariantGlobalization to false, and install ICU.");
    }

    /// <summary>A device's description is only shown, so it is cleaned and cut where other input would be refused.</summary>
    public static string? CleanDevice(string? device)
    {
        if (string.IsNullOrWhiteSpace(device))
        {
            return null;
        }

        var clean = new StringBuilder();
        foreach (var rune in device.AsSpan(0, Math.Min(device.Length, MaxDeviceLength)).EnumerateRunes())
        {
            clean.Append(Rune.IsControl(rune) ? " " : rune.ToString());
        }

        return clean.ToString();
    }

    /// <summary>Checks text that the application stores with a record.</summary>
    public static Refusal? CheckData(string? data) =>
        data is null || (data.Length <= IdentityRecord.MaxDataLength && !data.Contains('\0') && IsWellFormed(data))
            ? null
            : Refusal.Rejected($"The data must be valid Unicode of at most {IdentityRecord.MaxDataLength} characters, with no NUL.");
}
