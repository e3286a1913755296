namespace Portolan.Testing;

/// <summary>The real data in <c>shared/data</c>, beside the repository or above it.</summary>
public static class SharedData
{
    private static readonly string? Root = Find();

    /// <summary>The path of a file or folder, such as <c>chinook/chinook.json</c>, to read only. Skips the test where it is absent.</summary>
    public static string PathOf(string relativePath)
    {
        var path = Root is null ? null : Path.Combine(Root, relativePath);
        if (!Path.Exists(path))
        {
            TestRun.Missing($"This test needs shared/data/{relativePath}, which is in no folder above the tests.");
        }

        return path;
    }

    /// <summary>Copies a file into a folder, where it may be written, and gives the path of the copy.</summary>
    public static string CopyTo(TempFolder folder, string relativePath)
    {
        var copy = folder.File(Path.GetFileName(relativePath));

        // File.Copy would keep the original's read-only mode.
        using var source = File.OpenRead(PathOf(relativePath));
        using var target = File.Create(copy);
        source.CopyTo(target);
        return copy;
    }

    private static string? Find()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            var data = Path.Combine(folder.FullName, "shared", "data");
            if (Directory.Exists(data))
            {
                return data;
            }
        }

        return null;
    }
}
