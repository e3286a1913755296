using System.Globalization;
using System.Reflection;
using System.Text;

namespace Portolan;

/// <summary>The migrations of one database, in order. Their files are named as <c>0001_initial.sql</c>.</summary>
public sealed class MigrationSet
{
    private MigrationSet(IEnumerable<(string Name, string Sql)> files)
    {
        Migrations = [.. files.Select(f => new Migration(NumberOf(f.Name), f.Name, f.Sql)).OrderBy(m => m.Number)];
        if (Migrations.GroupBy(m => m.Number).FirstOrDefault(g => g.Count() > 1) is { } twins)
        {
            throw new MigrationException($"{string.Join(" and ", twins)} have the same number. Delete the one that was not applied, and add it again.");
        }
    }

    /// <summary>The migrations, by number.</summary>
    public IReadOnlyList<Migration> Migrations { get; }

    /// <summary>Reads the <c>.sql</c> files of a folder.</summary>
    /// <exception cref="MigrationException">The folder is missing, or a file has no number of its own or is not Unicode.</exception>
    public static MigrationSet FromFolder(string folder) => Directory.Exists(folder)
        ? new(Directory.GetFiles(folder).Where(IsSql).Select(path => (Path.GetFileName(path), TextOf(path, File.OpenRead(path)))))
        : throw new MigrationException($"{(File.Exists(folder) ? $"{folder} is a file, not a folder" : $"There is no folder {folder}")}. Name the folder that holds the migrations.");

    /// <summary>Reads the <c>.sql</c> files that are embedded from a folder of a project.</summary>
    /// <param name="assembly">The project's assembly.</param>
    /// <param name="folder">The folder inside the project, such as <c>Migrations</c> or <c>Migrations/Sqlite</c>.</param>
    /// <exception cref="MigrationException">There are none, or a file has no number of its own.</exception>
    public static MigrationSet FromAssembly(Assembly assembly, string folder = "Migrations")
    {
        ArgumentNullException.ThrowIfNull(assembly);
        ArgumentException.ThrowIfNullOrEmpty(folder);
        var marker = $".{folder.Replace('/', '.').Replace('\\', '.').Trim('.')}.";
        List<(string, string)> files = [];
        foreach (var resource in assembly.GetManifestResourceNames().Where(IsSql))
        {
            if ($".{resource}".LastIndexOf(marker, StringComparison.Ordinal) is >= 0 and var at && resource[(at + marker.Length - 1)..] is [>= '0' and <= '9', ..] name)
            {
                files.Add((name, TextOf(name, assembly.GetManifestResourceStream(resource)!)));
            }
        }

        return files.Count > 0 ? new(files) : throw new MigrationException(
            $"{assembly.GetName().Name} embeds no migrations from {folder}. Add <EmbeddedResource Include=\"{folder}/*.sql\" /> to its project.");
    }

    // A lenient decoder would store a replacement character for each accent of a file in a code page.
    private static string TextOf(string name, Stream content)
    {
        using var reader = new StreamReader(content, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true));
        try
        {
            return reader.ReadToEnd();
        }
        catch (DecoderFallbackException error)
        {
            throw new MigrationException($"{name} is not UTF-8, so some of its characters cannot be read. Save it as UTF-8.", error);
        }
    }

    private static bool IsSql(string name) => name.EndsWith(".sql", StringComparison.OrdinalIgnoreCase);

    private static int NumberOf(string name) => int.TryParse(string.Concat(name.TakeWhile(char.IsAsciiDigit)), CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new MigrationException($"{name} does not start with a number of up to nine digits. Name it as 0001_initial.sql, or move it out of the folder.");
}
