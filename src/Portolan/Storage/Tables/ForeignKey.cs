namespace Portolan.Storage;

/// <summary>
/// Columns that hold the key of <paramref name="Target"/>, unless one of them is null. It is checked at the end of each
/// statement and never cascades.
/// </summary>
internal sealed record ForeignKey(Column[] Columns, Table Target);
