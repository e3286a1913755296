using System.Buffers;
using System.Globalization;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>A table's file, and what this store last knew of it.</summary>
internal sealed class TableFile
{
    // What Windows forbids, so that a folder can move between systems.
    private static readonly SearchValues<char> Escaped = SearchValues.Create("%/\\:*?\"<>|");
    private readonly FileSettings _settings;
    private FileStamp? _settled;

    public TableFile(Table table, FileSettings settings)
    {
        (Table, _settings) = (table, settings);
        Name = string.Concat(table.ToString().Select(c => c < ' ' || Escaped.Contains(c) ? "%" + ((int)c).ToString("X2", CultureInfo.InvariantCulture) : c.ToString()))
            + "." + settings.Extension;
        Path = System.IO.Path.Combine(settings.Folder, Name);
    }

    public Table Table { get; }

    /// <summary>The name of a new file. An existing one may spell it in another case.</summary>
    public string Name { get; }

    public string Path { get; private set; }

    /// <summary>How the file is laid out; null while there is no file.</summary>
    public Sheet? Sheet { get; private set; }

    /// <summary>The hash of the content that was last read or written.</summary>
    public string Hash { get; private set; } = ContentHash.Absent;

    /// <summary>The edition in which content that this store did not write was last loaded.</summary>
    public long LoadedIn { get; private set; }

    /// <summary>Whether the file holds something else than this store knows. It is read only if its stamp leaves a doubt, or when asked.</summary>
    public bool Differs(FileStamp? stamp, bool distrustStamp)
    {
        if (stamp is not { } found)
        {
            return Sheet is not null;
        }

        if (found == _settled && !distrustStamp)
        {
            return false;
        }

        var isSettled = found.IsSettled;
        var differs = Sheet is null || found.Path != Path || ContentHash.Of(ReadBytes(found)) != Hash;
        _settled = isSettled && !differs ? found : null;
        return differs;
    }

    public byte[] ReadBytes(FileStamp stamp)
    {
        // A spreadsheet keeps its file open for writing, and a save must be able to replace a file that is being read.
        using var stream = new FileStream(stamp.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        var length = stream.Length;
        var bytes = length <= _settings.Options.MaxFileSize ? new byte[length] : throw FileErrors.TooLarge(stamp.Path, _settings.Options.MaxFileSize);
        Array.Resize(ref bytes, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        return bytes;
    }

    public void Loaded(Sheet? sheet, string hash, long edition) => (Sheet, Path, Hash, LoadedIn, _settled) = (sheet, sheet?.Source.Path ?? Path, hash, edition, null);

    public void Wrote(Sheet sheet, byte[] content) => (Sheet, Hash, _settled) = (sheet, ContentHash.Of(content), null);
}
