using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Portolan.Files;

/// <summary>Finds a file's encoding from its mark, its declaration or its bytes, and never replaces a character.</summary>
internal static partial class TextDecoder
{
    private const int DeclarationLength = 200;

    // UTF-32's mark starts with UTF-16's, so it comes first.
    private static readonly Encoding[] Marked = [new UTF32Encoding(false, true, true), new UTF32Encoding(true, true, true), new UnicodeEncoding(false, true, true), new UnicodeEncoding(true, true, true), new UTF8Encoding(true, true)];

    public static Encoding Plain => Marked[^1];

    public static SourceText Decode(string path, byte[] bytes, FileSettings settings)
    {
        if (Array.Find(Marked, e => bytes.AsSpan().StartsWith(e.Preamble)) is { } marked)
        {
            return Decode(path, bytes, marked, hasMark: true);
        }

        return bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..] =>
                throw Fault(path, "", $"This is a workbook or an archive, not text. Save it as {settings.Extension.ToUpperInvariant()}."),
            [not 0, 0, ..] => Decode(path, bytes, Marked[2]),
            [0, not 0, ..] => Decode(path, bytes, Marked[3]),
            _ => Decode(path, bytes, (settings.Format == FileFormat.Xml ? Declared(path, bytes) : null) ?? (Utf8.IsValid(bytes) ? Plain : settings.Options.Encoding) ?? Western(path, bytes)),
        };
    }

    /// <summary>The bytes of new text for a file; null if its encoding cannot hold the text so that it reads back the same.</summary>
    public static byte[]? Encode(string text, SourceText like, FileSettings settings)
    {
        try
        {
            var mark = like.HasMark ? like.Encoding.Preamble : [];
            var bytes = new byte[mark.Length + like.Encoding.GetByteCount(text)];
            mark.CopyTo(bytes);
            like.Encoding.GetBytes(text, bytes.AsSpan(mark.Length));
            return like.IsUnicode || Decode(like.Path, bytes, settings).Text == text ? bytes : null;
        }
        catch (Exception e) when (e is EncoderFallbackException or StoreUnavailableException)
        {
            return null;
        }
    }

    private static SourceText Decode(string path, byte[] bytes, Encoding encoding, bool hasMark = false)
    {
        var strict = (Encoding)encoding.Clone();
        (strict.EncoderFallback, strict.DecoderFallback) = (EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        var content = bytes.AsSpan(hasMark ? encoding.Preamble.Length : 0);
        try
        {
            return new(path, strict.GetString(content), strict, hasMark);
        }
        catch (DecoderFallbackException e)
        {
            strict.DecoderFallback = DecoderFallback.ReplacementFallback;
            throw Fault(path, strict.GetString(content[..Math.Clamp(e.Index, 0, content.Length)]), $"The file is cut off here, or its bytes are not {encoding.WebName}. Restore it, or save it again as UTF-8.");
        }
    }

    private static Encoding? Declared(string path, byte[] bytes)
    {
        // A file that was saved again as UTF-8 often keeps a declaration of UTF-16, so Unicode is left to the bytes.
        var name = Declaration().Match(Encoding.Latin1.GetString(bytes.AsSpan(0, Math.Min(bytes.Length, DeclarationLength)))).Groups[1].Value;
        try
        {
            return name.Length == 0 || name.StartsWith("utf", StringComparison.OrdinalIgnoreCase) ? null : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw Fault(path, "", "The file declares an encoding that .NET does not know. Save it as UTF-8.");
        }
    }

    /// <summary>Any bytes can be read as Windows-1252, so this looks for signs that they should not be.</summary>
    private static Encoding Western(string path, byte[] bytes)
    {
        var latin = Encoding.Latin1.GetString(bytes);
        if (Utf8Letter().IsMatch(latin))
        {
            return Plain;
        }

        return (Unused().Match(latin) is { Success: true } unused ? unused : ForeignWord(latin)) is { } run
            ? throw Fault(path, latin[..run.Index], "The file's encoding is neither UTF-8 nor Windows-1252. Save it as UTF-8, or name its code page in FileStoreOptions.Encoding.")
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    // Another script is nearly all runs of such bytes. Western text has few, and those are of one language's letters.
    private static Match? ForeignWord(string latin)
    {
        var inRuns = 0;
        Match? first = null;
        for (var run = Run().Match(latin); run.Success; run = run.NextMatch())
        {
            if (run.ValueSpan.ContainsAnyExcept(run.ValueSpan[0]) && !OneLanguage().IsMatch(run.ValueSpan))
            {
                (inRuns, first) = (inRuns + run.Length, first ?? run);
            }
        }

        return inRuns * 3 > latin.Count(c => c > '\xA0') ? first : null;
    }

    private static StoreUnavailableException Fault(string path, string before, string problem) => new SourceText(path, before, Plain, HasMark: false).Error(before.Length, problem);

    [GeneratedRegex("""^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)""")]
    private static partial Regex Declaration();

    // An accented letter or a typographic sign in UTF-8, standing alone, or the first half of one at the very end.
    [GeneratedRegex(@"(?<![\x80-\xFF])([\xC2-\xC5][\x80-\xBF]|\xE2[\x80-\x84][\x80-\xBF]|\xF0\x9F[\x80-\xBF]{2}|[\xC2\xC3]\z)(?![\x80-\xBF])")]
    private static partial Regex Utf8Letter();

    // The bytes that Windows-1252 has no character for.
    [GeneratedRegex(@"[\x81\x8D\x8F\x90\x9D]")]
    private static partial Regex Unused();

    [GeneratedRegex(@"[\xA1-\xFF]{4,}")]
    private static partial Regex Run();

    // German and the Nordic languages; French; Spanish. Each may stand in guillemets.
    [GeneratedRegex(@"^([äöüßæøåé«»]+|[àâçéèêë«»]+|[áéíóúñü¿¡«»]+)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OneLanguage();
}
