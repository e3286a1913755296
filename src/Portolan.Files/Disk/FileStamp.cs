namespace Portolan.Files;

/// <summary>What a listing says about a file. While it stays the same, and is settled, so does the content.</summary>
internal readonly record struct FileStamp(string Path, long Length, DateTime Written)
{
    /// <summary>Whether a further write would get another time. A file system's clock ticks every few milliseconds, or every two seconds.</summary>
    public bool IsSettled => (DateTime.UtcNow - Written).Duration() > TimeSpan.FromMilliseconds(Written.Ticks % TimeSpan.TicksPerSecond == 0 ? 2500 : 50);

    public static FileStamp Of(string path)
    {
        var file = new FileInfo(Disk.Follow(path));
        return new(path, file.Length, file.LastWriteTimeUtc);
    }
}
