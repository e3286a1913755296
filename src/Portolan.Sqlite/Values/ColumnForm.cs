namespace Portolan.Sqlite;

/// <summary>How a column holds its values, which its declared type decides.</summary>
internal enum ColumnForm : byte
{
    /// <summary>As parameters and expressions have them, so the bare column compares and sorts right.</summary>
    Plain,

    /// <summary>Numbers or text in a column that may hold them as the other.</summary>
    Loose,

    /// <summary>Text in a column that turns whatever looks like a number into one.</summary>
    NumericText,

    /// <summary>Reals that may be held as text, or with more digits than their float has.</summary>
    AnyReal,

    /// <summary>Decimals as integers and doubles.</summary>
    DecimalNumber,

    /// <summary>Decimals as doubles.</summary>
    DecimalReal,

    /// <summary>Decimals as numbers where one is exact, and as digits otherwise.</summary>
    DecimalMixed,

    DecimalText,

    /// <summary>Decimals inside a statement, as <see cref="DecimalKey"/> writes them.</summary>
    DecimalKey,

    /// <summary>Dates or times in any of SQLite's spellings.</summary>
    AnyTime,

    UnixSeconds,
    JulianDay,
    GuidUpper,
    GuidLower,
    GuidBytes,
    DurationText,
}
