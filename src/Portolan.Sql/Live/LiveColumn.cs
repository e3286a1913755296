namespace Portolan.Sql;

/// <summary>A column as the database has it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="NativeType">Its type in the server's words, such as <c>NVARCHAR(40)</c>; empty for a SQLite column with none.</param>
internal sealed record LiveColumn(string Name, string NativeType)
{
    /// <summary>The portable type that holds its values, with its limits; null if there is none. For an array, that of its items.</summary>
    public ColumnType? Type { get; init; }

    public bool IsNullable { get; init; }

    public bool IsArray { get; init; }

    /// <summary>The labels of an enum type, in order.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>The collation in force, in the server's words.</summary>
    public string? Collation { get; init; }

    /// <summary>Texts that differ are never equal in it.</summary>
    public bool EqualsOrdinally { get; init; } = true;

    /// <summary>It sorts text by code point.</summary>
    public bool SortsOrdinally { get; init; } = true;

    /// <summary>The server gives it a new integer when an insert gives none.</summary>
    public bool IsIdentity { get; init; }

    public bool IsComputed { get; init; }

    /// <summary>Its default, or the formula of a computed column, as SQL.</summary>
    public string? Default { get; init; }

    /// <summary>Whatever else a dialect needs to know of it.</summary>
    public object? Detail { get; init; }
}
