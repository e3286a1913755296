using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Portolan.Files;

/// <summary>Writes that are on the disk when they return.</summary>
internal static partial class Disk
{
    /// <summary>The file that a path leads to, so that a save replaces that file and not a link to it.</summary>
    public static string Follow(string path) => new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path;

    /// <summary>Writes a new file, with the permissions of the one that it is going to replace.</summary>
    public static void Write(string path, byte[] content, string like)
    {
        File.Delete(path);
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write);
        if (!OperatingSystem.IsWindows() && File.Exists(like))
        {
            File.SetUnixFileMode(file, File.GetUnixFileMode(like));
        }

        RandomAccess.Write(file, content, 0);
        RandomAccess.FlushToDisk(file);
    }

    /// <summary>Gives a file its whole new content in one step.</summary>
    public static void Replace(string path, byte[] content)
    {
        Write(path + ".tmp", content, like: path);
        File.Move(path + ".tmp", path, overwrite: true);
        FlushFolder(Path.GetDirectoryName(path)!);
    }

    /// <summary>On Unix a new or renamed file is durable only once its folder is flushed, and .NET cannot open a folder.</summary>
    public static void FlushFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var descriptor = Open(folder, flags: 0);
        using var handle = descriptor >= 0 ? new SafeFileHandle(descriptor, ownsHandle: true) : throw new IOException($"{folder}: {Marshal.GetLastPInvokeErrorMessage()}.");
        RandomAccess.FlushToDisk(handle);
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Open(string path, int flags);
}
