namespace Portolan.Testing;

/// <summary>Finds installed programs, and skips the test where one is missing.</summary>
public static class Programs
{
    public static string Find(string name, string package) => FindFile(name, package, Folders());

    public static string FindFile(string name, string package, IEnumerable<string> folders)
    {
        var path = OperatingSystem.IsWindows() ? null : folders.Select(f => Path.Combine(f, name)).FirstOrDefault(File.Exists);
        if (path is null)
        {
            TestRun.Missing($"This test needs {name}, which is not installed. Debian has it in the package {package}.");
        }

        return path;
    }

    private static IEnumerable<string> Folders()
    {
        // Debian keeps PostgreSQL's server programs off the path, in a folder for each major version.
        const string PostgreSql = "/usr/lib/postgresql";
        var versions = Directory.Exists(PostgreSql) ? Directory.GetDirectories(PostgreSql) : [];
        return versions
            .OrderByDescending(v => int.TryParse(Path.GetFileName(v), out var major) ? major : 0)
            .Select(v => Path.Combine(v, "bin"))
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
            .Append("/usr/sbin");
    }
}
