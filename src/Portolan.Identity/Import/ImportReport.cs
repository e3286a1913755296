namespace Portolan.Identity;

/// <summary>What an import did.</summary>
/// <param name="Imported">How many identities it added.</param>
/// <param name="Collisions">The rows that were not imported because another identity has their identifier.</param>
/// <param name="LeftOut">The other rows, and parts of rows, that were not imported.</param>
public sealed record ImportReport(int Imported, IReadOnlyList<ImportNote> Collisions, IReadOnlyList<ImportNote> LeftOut);
