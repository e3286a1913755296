using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Loads the files that changed, all from one moment, though another process may be saving.</summary>
internal sealed class FolderLoader(FileSettings settings, StoreContext context, TableFile[] files, Journal journal, MemberTypes members)
{
    private const int Attempts = 100;

    private readonly Dictionary<string, int> _ordinals = IndexByName(files);

    /// <summary>What the files hold: <paramref name="known"/> itself if none has changed. After an error nothing has been taken in.</summary>
    public Snapshot Refresh(Snapshot known)
    {
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            try
            {
                if (TryRefresh(known) is { } current)
                {
                    return current;
                }
            }
            catch (FileNotFoundException e) when (Directory.Exists(e.FileName))
            {
                throw new StoreUnavailableException($"{e.FileName} is a folder, but has the name of a table's file. Rename it, or name it as the store's folder if it holds the files.", e);
            }
            catch (FileNotFoundException) when (attempt < Attempts - 1)
            {
                // An editor that saves by renaming takes the file away for a moment.
            }
        }

        throw new StoreUnavailableException($"The files in {settings.Folder} changed every time that they were read. Try again when the program that writes them rests.");
    }

    /// <summary>A file that is not as it was read. Those that are about to be replaced are compared byte for byte.</summary>
    public TableFile? FindEdited(TableFile[] replaced)
    {
        var stamps = List();
        return Array.Find(files, f => f.Differs(stamps[f.Table.Ordinal], distrustStamp: replaced.Contains(f)));
    }

    private static Dictionary<string, int> IndexByName(TableFile[] files)
    {
        Dictionary<string, int> ordinals = new(StringComparer.OrdinalIgnoreCase);
        foreach (var file in files)
        {
            if (!ordinals.TryAdd(file.Name, file.Table.Ordinal))
            {
                throw new MappingException($"{files[ordinals[file.Name]].Table.Label} and {file.Table.Label} would both be stored in {file.Name}. Give one of them another table.");
            }
        }

        return ordinals;
    }

    /// <summary>Null if the files changed while they were read.</summary>
    private Snapshot? TryRefresh(Snapshot known)
    {
        // A save that is half done at the listing is either still in the journal next, or changes the second listing.
        var stamps = List();
        journal.AwaitWhole();
        var changed = Array.FindAll(files, f => f.Differs(stamps[f.Table.Ordinal], distrustStamp: false));
        if (changed.Length == 0)
        {
            return known;
        }

        var contents = Array.ConvertAll(changed, f => stamps[f.Table.Ordinal] is { } stamp ? new Content(stamp.Path, f.ReadBytes(stamp)) : null);
        return List().AsSpan().SequenceEqual(stamps) ? Load(known, changed, contents) : null;
    }

    private FileStamp?[] List()
    {
        var stamps = new FileStamp?[files.Length];
        foreach (var path in Directory.Exists(settings.Folder) ? Directory.EnumerateFileSystemEntries(settings.Folder) : [])
        {
            if (_ordinals.TryGetValue(Path.GetFileName(path), out var ordinal))
            {
                stamps[ordinal] = stamps[ordinal] is { } other && other.Path != path
                    ? throw new StoreUnavailableException($"{other.Path} and {path} are both named after the table {files[ordinal].Table}. Remove or rename one.")
                    : FileStamp.Of(path);
            }
        }

        return stamps;
    }

    private Snapshot Load(Snapshot known, TableFile[] changed, Content?[] contents)
    {
        var draft = known.NextEdition();
        var sheets = Array.ConvertAll(files, f => f.Sheet);
        foreach (var (file, content) in changed.Zip(contents))
        {
            var rows = draft.Clear(file.Table);
            rows.LastIdentity = Math.Max(known[file.Table]?.LastIdentity ?? 0, KeyCounter.Load(journal, file));
            sheets[file.Table.Ordinal] = null;
            if (content is not null)
            {
                var source = TextDecoder.Decode(content.Path, content.Bytes, settings);
                if (source.Text.AsSpan().IsWhiteSpace())
                {
                    throw source.Error(0, "The file is empty, so it may be cut off. Restore it, or delete it if the table has no rows.");
                }

                var reader = new RowReader(source, file.Table, settings.Options, members);
                sheets[file.Table.Ordinal] = Sheet.Read(reader, settings);
                RowChecks.Fill(rows, reader.Rows, sheets[file.Table.Ordinal]!, new TableRules(file.Table, context.Tables, context.Time));
            }
        }

        foreach (var table in context.Tables.Where(t => !t.IsView))
        {
            foreach (var key in table.ForeignKeys.Where(k => !k.Target.IsView && Array.Exists(changed, f => f.Table == table || f.Table == k.Target)))
            {
                RowChecks.CheckReferences(draft, key, sheets[table.Ordinal], files[key.Target.Ordinal].Name);
            }
        }

        var loaded = draft.Freeze();
        foreach (var (file, content) in changed.Zip(contents))
        {
            file.Loaded(sheets[file.Table.Ordinal], content is null ? ContentHash.Absent : ContentHash.Of(content.Bytes), loaded.Edition);
        }

        return loaded;
    }

    private sealed record Content(string Path, byte[] Bytes);
}
