namespace Portolan.Storage;

/// <summary>An index. In a unique one, a row with a null in any of the columns collides with no other.</summary>
internal sealed record TableIndex(Column[] Columns, bool IsUnique);
