using Portolan.Storage;

namespace Portolan.Loading;

/// <summary>How a read makes its objects.</summary>
/// <param name="IsTracked">Whether they join the session.</param>
/// <param name="Reads">Where its statements may be answered from.</param>
/// <param name="Refreshes">Whether tracked objects with no unsaved changes take the rows just read, stale or not.</param>
/// <param name="IgnoredFilters">The named filters that its collections leave out.</param>
internal readonly record struct LoadOptions(bool IsTracked, ReadOptions Reads = default, bool Refreshes = false, IReadOnlyCollection<string>? IgnoredFilters = null);
