namespace Portolan.Files;

/// <summary>One value as a file spells it, and where it stands in the text.</summary>
internal readonly record struct Cell(CellKind Kind, string Text, int Start, int End);

internal enum CellKind : byte
{
    /// <summary>The row does not name the column.</summary>
    Absent,
    Null,

    /// <summary>Nothing is written: null, or empty text where the column allows no null.</summary>
    Blank,
    Text,

    /// <summary>A JSON number, which has one meaning.</summary>
    Number,

    /// <summary>A JSON object or array.</summary>
    Nested,

    /// <summary>An XML element with elements inside.</summary>
    Elements,
}
