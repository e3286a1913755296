using Microsoft.Data.Sqlite;

namespace Portolan.Sqlite;

/// <summary>The database that a connection string names, and how it is opened.</summary>
internal sealed class SqliteSource : IDisposable
{
    // SQLite sleeps on the caller's thread while it waits, so longer waits are made of several of these.
    private const int BusyMilliseconds = 100;

    private readonly SqliteConnectionStringBuilder _options;
    private readonly Lazy<DirectoryInfo>? _scratch;

    public SqliteSource(string connectionString)
    {
        _options = new SqliteConnectionStringBuilder(connectionString);
        if (_options.Password.Length > 0)
        {
            throw new ArgumentException("The SQLite library that Portolan uses cannot encrypt a database. Remove Password from the connection string.", nameof(connectionString));
        }

        var source = _options.DataSource;
        var isUri = source.StartsWith("file:", StringComparison.OrdinalIgnoreCase);
        var isMemory = _options.Mode == SqliteOpenMode.Memory || (isUri && (source.Contains("mode=memory", StringComparison.Ordinal) || source.Contains(":memory:", StringComparison.Ordinal)));
        IsSharedMemory = isMemory && source is not ("" or ":memory:") && (_options.Cache == SqliteCacheMode.Shared || source.Contains("cache=shared", StringComparison.Ordinal));
        if (!IsSharedMemory && (isMemory || source is "" or ":memory:"))
        {
            // A real in-memory database belongs to one connection, or makes readers wait for writers. A private file does neither.
            (Name, _scratch) = (":memory:", new Lazy<DirectoryInfo>(CreateScratch));
        }
        else
        {
            Name = isUri ? source : IsSharedMemory ? $"file:{Uri.EscapeDataString(source)}?mode=memory" : FullPath(source);
            IsFile = !isUri && !IsSharedMemory;
        }
    }

    /// <summary>The file's full path, or the name of a database that has none.</summary>
    public string Name { get; }

    public bool IsFile { get; }

    /// <summary>It lasts only while a connection to it is open.</summary>
    public bool IsSharedMemory { get; }

    public bool IsMissing => IsFile && !Path.Exists(Name);

    public bool IsPooled => _options.Pooling || !IsFile;

    /// <summary>How long to wait for a lock.</summary>
    public TimeSpan LockTimeout => _options.DefaultTimeout > 0 ? TimeSpan.FromSeconds(Math.Min(_options.DefaultTimeout, int.MaxValue / 1000)) : Timeout.InfiniteTimeSpan;

    public bool ChecksForeignKeys => _options.ForeignKeys != false;

    /// <summary>Opens a connection. Only a write creates the file, so that a read from a mistyped path leaves nothing behind.</summary>
    public SqliteHandle Open(bool mayCreate)
    {
        var flags = _options.Mode switch
        {
            SqliteOpenMode.ReadOnly => Sqlite3.OpenReadOnly,
            SqliteOpenMode.ReadWrite => Sqlite3.OpenReadWrite,
            _ => Sqlite3.OpenReadWrite | (mayCreate || !IsFile ? Sqlite3.OpenCreate : 0),
        };
        var path = _scratch is null ? Name : Path.Combine(_scratch.Value.FullName, "memory.db");
        var handle = SqliteHandle.Open(path, flags | (IsFile ? 0 : Sqlite3.OpenUri) | (IsSharedMemory ? Sqlite3.OpenSharedCache : 0));
        try
        {
            _ = Sqlite3.sqlite3_busy_timeout(handle.Pointer, BusyMilliseconds);
            if (handle.Scalar("PRAGMA page_count") == "0" && _options.Mode != SqliteOpenMode.ReadOnly)
            {
                handle.Execute("PRAGMA journal_mode = WAL");
            }

            handle.Execute(ChecksForeignKeys ? "PRAGMA foreign_keys = ON" : "PRAGMA foreign_keys = OFF");
            handle.Execute(_options.RecursiveTriggers ? "PRAGMA recursive_triggers = ON" : "PRAGMA recursive_triggers = OFF");
            if (_scratch is not null)
            {
                handle.Execute("PRAGMA synchronous = OFF");
            }

            return handle;
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        if (_scratch is { IsValueCreated: true })
        {
            AppDomain.CurrentDomain.ProcessExit -= DeleteScratch;
            DeleteScratch(null, EventArgs.Empty);
        }
    }

    private static string FullPath(string source)
    {
        const string DataDirectory = "|DataDirectory|";
        var folder = AppDomain.CurrentDomain.GetData("DataDirectory") as string;
        return Path.GetFullPath(source.StartsWith(DataDirectory, StringComparison.OrdinalIgnoreCase)
            ? Path.Join(folder ?? AppContext.BaseDirectory, source[DataDirectory.Length..])
            : Path.Combine(folder ?? "", source));
    }

    private DirectoryInfo CreateScratch()
    {
        AppDomain.CurrentDomain.ProcessExit += DeleteScratch;
        return Directory.CreateTempSubdirectory("portolan-");
    }

    private void DeleteScratch(object? sender, EventArgs e)
    {
        try
        {
            _scratch!.Value.Delete(recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a file that a forgotten session still has open.
        }
    }
}
