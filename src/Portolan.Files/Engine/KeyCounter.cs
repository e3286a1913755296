using System.Globalization;
using System.Text;
using Portolan.Memory;

namespace Portolan.Files;

/// <summary>Remembers the highest generated key of a table whose row with that key is gone, so that it is not given out again.</summary>
internal static class KeyCounter
{
    private const int MaxLength = 64;

    public static long Load(Journal journal, TableFile file)
    {
        var counter = new FileInfo(PathOf(journal, file));
        return !counter.Exists ? 0
            : counter.Length <= MaxLength && long.TryParse(File.ReadAllText(counter.FullName), CultureInfo.InvariantCulture, out var last) ? last
            : throw new StoreUnavailableException($"{counter.FullName} should hold the highest key that {file.Name} has had, and holds no number. Mend it or delete it.");
    }

    /// <summary>This comes before the save itself. If that fails, some keys are skipped, as in any database.</summary>
    public static void Save(Journal journal, TableFile file, TableRows? rows)
    {
        if (rows?.Layout.Identity is { } identity && rows.LastIdentity > rows.All.Select(r => r[identity.Ordinal].Integer).Append(Load(journal, file)).Max())
        {
            Disk.Replace(PathOf(journal, file), Encoding.ASCII.GetBytes(rows.LastIdentity.ToString(CultureInfo.InvariantCulture) + "\n"));
        }
    }

    private static string PathOf(Journal journal, TableFile file) => Path.Combine(journal.WorkFolder, file.Name + ".lastkey");
}
