using System.Reflection;

namespace Portolan.Tests.Repository;

/// <summary>The source tree that these tests were built from.</summary>
internal static class Checkout
{
    public static string Root { get; } = typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(a => a.Key == "RepositoryRoot").Value!;

    /// <summary>Paths from the root, with forward slashes, and the files' text.</summary>
    public static IEnumerable<(string Path, string Text)> Files(string pattern) => FilesIn(Root, pattern)
        .Select(path => (Path.GetRelativePath(Root, path).Replace('\\', '/'), File.ReadAllText(path).ReplaceLineEndings("\n")));

    private static IEnumerable<string> FilesIn(string folder, string pattern) => Directory.EnumerateFiles(folder, pattern).Concat(
        Directory.EnumerateDirectories(folder).Where(d => Path.GetFileName(d) is not ("bin" or "obj" or "artifacts" or ['.', ..])).SelectMany(d => FilesIn(d, pattern)));
}
