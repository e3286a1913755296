namespace Portolan.Files;

/// <summary>The errors that concern a whole file or folder.</summary>
internal static class FileErrors
{
    public static bool IsFromDisk(Exception error) => error is IOException or UnauthorizedAccessException;

    public static StoreUnavailableException Disk(string folder, Exception cause) =>
        new($"The files in {folder} cannot be read or written: {cause.Message} Close other programs that hold them, and check permissions and free space.", cause);

    public static ConcurrencyConflictException Edited(string path) =>
        new($"{path} was changed by another program after it was read, so nothing was saved. Reload what you changed and try again, or use DataStore.RunAsync.");

    public static StoreUnavailableException TooLarge(string path, long limit) =>
        new($"{path} goes past the limit of {limit} bytes. Raise FileStoreOptions.MaxFileSize, or use a database for this table.");
}
