namespace Portolan.Files;

/// <summary>The errors that concern a whole file or folder.</summary>
internal static class FileErrors
{
    public static bool IsFromDisk(Exception error) => error is IOException or UnauthorizedAccessException;

    public static StoreUnavailableException Disk(string folder, Exception cause) => new($"The files in {folder} cannot be read or written: {cause.Message} " + cause switch
    {
        FileNotFoundException or DirectoryNotFoundException or PathTooLongException => "Check that path, and any link that leads to it.",
        UnauthorizedAccessException => "Check that this user may read and write them and their folder, and that none is read-only.",
        _ => "Close other programs that hold them, and check permissions and free space.",
    }, cause);

    /// <summary>Why a folder that does not exist cannot be made either: a file stands in its place, or above it. Null if none does.</summary>
    public static StoreUnavailableException? NotAFolder(FileSettings settings)
    {
        for (var path = Path.TrimEndingDirectorySeparator(settings.Folder); path is not null && !Directory.Exists(path); path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                return new($"{path} is a file, not a folder. The store keeps each table in a file of its own, named as TABLE.{settings.Extension}: name the folder that holds those files, or a new one.");
            }
        }

        return null;
    }

    public static ConcurrencyConflictException Edited(string path) =>
        new($"{path} was changed by another program after it was read, so nothing was saved. Reload what you changed and try again, or use DataStore.RunAsync.");

    public static StoreUnavailableException TooLarge(string path, long limit) =>
        new($"{path} goes past the limit of {limit} bytes. Raise FileStoreOptions.MaxFileSize, or use a database for this table.");
}
