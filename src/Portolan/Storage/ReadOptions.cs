namespace Portolan.Storage;

/// <summary>Where a read may be answered from. A store with no replica or cache ignores it.</summary>
internal readonly record struct ReadOptions(bool FromReplica = false, TimeSpan? CacheFor = null);
