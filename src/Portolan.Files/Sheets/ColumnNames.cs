using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Finds the column that a header or key means, in any case, and with or without spaces, hyphens and underscores.</summary>
internal sealed class ColumnNames
{
    // The search for a header also tries whole lines of data.
    private const int MaxLength = 1000;

    private readonly Dictionary<string, Column?> _exact = [];
    private readonly Dictionary<string, Column?> _loose = new(StringComparer.OrdinalIgnoreCase);
    private readonly string?[] _spelled;

    public ColumnNames(Table table)
    {
        _spelled = new string?[table.Columns.Count];
        foreach (var column in table.Columns)
        {
            _exact[column.Name] = column;

            // A spelling that could mean two columns means neither.
            var key = Loosen(column.Name);
            _loose[key] = key.Length == 0 || _loose.ContainsKey(key) ? null : column;
        }
    }

    public static bool AreAlike(string left, string right) => string.Equals(Loosen(left), Loosen(right), StringComparison.OrdinalIgnoreCase);

    public Column? Find(string name) => _exact.GetValueOrDefault(name) ?? (name.Length > MaxLength ? null : _loose.GetValueOrDefault(Loosen(name)));

    /// <summary>As <see cref="Find"/>, and notes the first spelling of each column.</summary>
    public Column? Meet(string name)
    {
        var column = Find(name);
        if (column is not null && _spelled[column.Ordinal] is null)
        {
            (_spelled[column.Ordinal], _exact[name]) = (name, column);
        }

        return column;
    }

    /// <summary>The file's own spelling, for new rows.</summary>
    public string Spelling(Column column) => _spelled[column.Ordinal] ?? column.Name;

    private static string Loosen(string name) => string.Concat(name.Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-' or '\uFEFF' or '\u200B')));
}
