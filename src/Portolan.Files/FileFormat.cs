namespace Portolan;

/// <summary>The kind of file that holds each table.</summary>
public enum FileFormat
{
    /// <summary>A header, then a line for each row: <c>Supplier.csv</c>.</summary>
    Csv,

    /// <summary>An array with an object for each row: <c>Supplier.json</c>.</summary>
    Json,

    /// <summary>A root with an element for each row: <c>Supplier.xml</c>.</summary>
    Xml,
}
