using System.Text;

namespace Portolan.Files;

/// <summary>A file's next content, and the hash of the one that it replaces.</summary>
internal sealed record Replacement(string Path, byte[] Content, string OldHash);

/// <summary>
/// Replaces several files, all or none. Their new contents are staged first; a list of them then appears in one step, which is the
/// commit; they are moved into place; and the list goes. Whoever finds a list with no writer behind it finishes the moves.
/// </summary>
internal sealed class Journal(string folder) : IDisposable
{
    private const string Staged = ".new";
    private const int PauseMilliseconds = 10;
    private const int LockTries = 30;
    private const int WaitTries = 3000;

    private FileStream? _lock;

    public string WorkFolder { get; } = Path.Combine(folder, ".portolan");

    private string ListPath => Path.Combine(WorkFolder, "commit");

    private string LockPath => Path.Combine(WorkFolder, "lock");

    /// <summary>Makes this store the folder's one writer until it is disposed or its process ends.</summary>
    public void Acquire()
    {
        if (_lock is not null && File.Exists(LockPath))
        {
            return;
        }

        // The folder is new, or was deleted with the lock in it.
        Dispose();
        Directory.CreateDirectory(WorkFolder);
        Disk.FlushFolder(folder);

        // A reader holds the lock for a moment when it finishes a dead writer's save.
        for (var tries = 0; (_lock = TryLock()) is null; tries++)
        {
            Thread.Sleep(tries < LockTries ? PauseMilliseconds : throw new StoreUnavailableException(
                $"Another process, or another store in this one, is writing to {folder} and holds its lock, so nothing was saved. "
                + "A folder has one writer: stop the other, or use a database."));
        }

        Finish();
        Discard();
    }

    /// <summary>Returns once no save is half done.</summary>
    public void AwaitWhole()
    {
        for (var tries = 0; File.Exists(ListPath); tries++)
        {
            using var borrowed = _lock is null ? TryLock() : null;
            if ((_lock ?? borrowed) is not null)
            {
                Finish();
                return;
            }

            Thread.Sleep(tries < WaitTries ? PauseMilliseconds : throw new StoreUnavailableException(
                $"Another process began a save in {folder} and has not finished it. Try again, or stop that process."));
        }
    }

    /// <summary>Replaces the files. <paramref name="beforeCommit"/> runs at the last moment at which throwing leaves them untouched.</summary>
    public void Commit(Replacement[] files, Action beforeCommit)
    {
        try
        {
            Array.ForEach(files, Stage);
            Disk.FlushFolder(WorkFolder);
            beforeCommit();
        }
        catch
        {
            Discard();
            throw;
        }

        var needsList = files.Length > 1;
        var isCommitted = false;
        try
        {
            if (needsList)
            {
                Disk.Replace(ListPath, Encoding.UTF8.GetBytes(string.Concat(files.Select(f => $"{f.OldHash} {Path.GetFileName(f.Path)}\n"))));
            }

            foreach (var file in files)
            {
                MoveIntoPlace(file.Path);
                isCommitted = true;
            }

            Close(needsList);
        }
        catch (Exception e) when (FileErrors.IsFromDisk(e) && (isCommitted || File.Exists(ListPath)))
        {
            throw new CommitUnknownException(
                $"The disk failed while a save was being put in place in {folder}: {e.Message} The next read finishes the save if it can; read to learn whether it went through.", e);
        }
    }

    public void Dispose()
    {
        _lock?.Dispose();
        _lock = null;
    }

    private FileStream? TryLock()
    {
        try
        {
            return new(LockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(LockPath))
        {
            return null;
        }
    }

    private string StagedPath(string path) => Path.Combine(WorkFolder, Path.GetFileName(path) + Staged);

    private void Stage(Replacement file)
    {
        if (File.Exists(file.Path))
        {
            // A move ignores a file's read-only mode, and would fail after the commit on one that a spreadsheet holds.
            File.OpenHandle(file.Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
        }

        Disk.Write(StagedPath(file.Path), file.Content, like: file.Path);
    }

    private void MoveIntoPlace(string path) => File.Move(StagedPath(path), Disk.Follow(path), overwrite: true);

    private void Close(bool hasList)
    {
        Disk.FlushFolder(folder);
        if (hasList)
        {
            // A list that came back after a power cut would commit the next save's staged files.
            File.Delete(ListPath);
            Disk.FlushFolder(WorkFolder);
        }
    }

    private void Discard() => Array.ForEach(Directory.GetFiles(WorkFolder, "*" + Staged), File.Delete);

    private void Finish()
    {
        if (!File.Exists(ListPath))
        {
            return;
        }

        var waiting = File.ReadLines(ListPath).Select(ParseEntry).Where(entry => File.Exists(StagedPath(entry.Path))).ToList();
        if (waiting.Find(entry => ContentHash.OfFile(entry.Path) != entry.OldHash).Path is { } edited)
        {
            throw new StoreUnavailableException(
                $"A save was cut short, and {edited} was edited before it could be finished. The saved version is {StagedPath(edited)}. Merge it into the edited file, then delete it.");
        }

        waiting.ForEach(entry => MoveIntoPlace(entry.Path));
        Close(hasList: true);
    }

    private (string OldHash, string Path) ParseEntry(string line) => line.Split(' ', 2) is [var hash, var name] && name == Path.GetFileName(name) && !name.Contains('\0')
        ? (hash, Path.Combine(folder, name))
        : throw new StoreUnavailableException($"{ListPath} is damaged. Move the files that end in {Staged} beside it into {folder} without that ending, then delete it.");
}
