namespace Portolan.Identity;

/// <summary>Something that an import did not take in.</summary>
/// <param name="SourceId">The row's id in the table that was read.</param>
/// <param name="Reason">What was left, and why.</param>
public sealed record ImportNote(long SourceId, string Reason);
