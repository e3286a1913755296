using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Keeps the committed rows and the files in step: it loads the files that changed, and writes the tables that did.</summary>
internal sealed class FileKeeper : Keeper
{
    private readonly Lock _gate = new();
    private readonly FileSettings _settings;
    private readonly Journal _journal;
    private readonly TableFile[] _files;
    private readonly FolderLoader _loader;

    public FileKeeper(FileSettings settings, StoreContext context)
    {
        _settings = settings;
        _journal = new(settings.Folder);
        _files = [.. context.Tables.Select(table => new TableFile(table, settings))];
        _loader = new(settings, context, _files, _journal, Members);
    }

    public MemberTypes Members { get; } = new();

    public TableFile FileOf(Table table) => _files[table.Ordinal];

    public override Snapshot Read() => Current(mustExist: true);

    public override Snapshot BeginWrite() => Current(mustExist: false);

    public override void Commit(Snapshot before, Snapshot after)
    {
        if (Array.FindAll(_files, f => before[f.Table] != after[f.Table]) is { Length: > 0 } changed)
        {
            Write(changed, before, after);
        }
    }

    public override void CreateSchema()
    {
        lock (_gate)
        {
            var missing = Array.FindAll(_files, f => f.Sheet is null && !f.Table.IsView);
            if (missing.Length > 0 || !Directory.Exists(_settings.Folder))
            {
                Write(missing, Committed, Committed);
            }
        }
    }

    public override void Dispose()
    {
        lock (_gate)
        {
            _journal.Dispose();
            base.Dispose();
        }
    }

    private Snapshot Current(bool mustExist)
    {
        lock (_gate)
        {
            try
            {
                if (!Directory.Exists(_settings.Folder) && FileErrors.NotAFolder(_settings) is var blocked && (mustExist || blocked is not null))
                {
                    throw blocked ?? new StoreUnavailableException($"The folder {_settings.Folder} does not exist. Check its name, or make it with Schema.CreateAsync.");
                }

                return Committed = _loader.Refresh(Committed);
            }
            catch (Exception e) when (FileErrors.IsFromDisk(e))
            {
                throw FileErrors.Disk(_settings.Folder, e);
            }
        }
    }

    private void Write(TableFile[] changed, Snapshot before, Snapshot after)
    {
        // Readers need not wait while the text is made.
        var sheets = Array.ConvertAll(changed, f => f.Sheet ?? Sheet.Blank(f, _settings));
        var contents = changed.Zip(sheets, (file, sheet) => new Replacement(file.Path, sheet.Write(after[file.Table]), file.Hash)).ToArray();
        lock (_gate)
        {
            try
            {
                _journal.Acquire();
                Array.ForEach(changed, f => KeyCounter.Save(_journal, f, after[f.Table]));
                _journal.Commit(contents, beforeCommit: () =>
                {
                    // A transaction may have read any table, so an edit to any of them ends it.
                    if ((Array.Find(_files, f => f.LoadedIn > before.Edition) ?? _loader.FindEdited(changed)) is { } edited)
                    {
                        throw FileErrors.Edited(edited.Path);
                    }
                });
            }
            catch (Exception e) when (FileErrors.IsFromDisk(e))
            {
                throw FileErrors.Disk(_settings.Folder, e);
            }

            for (var i = 0; i < changed.Length; i++)
            {
                changed[i].Wrote(sheets[i], contents[i].Content);
            }

            Committed = after;
        }
    }
}
