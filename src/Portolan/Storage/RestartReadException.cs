using System.Diagnostics.CodeAnalysis;

namespace Portolan.Storage;

/// <summary>
/// A snapshot that began in a cache cannot be finished there. The caller ends it, forgets its rows and runs it once more, and that one is
/// read from the store. Only a snapshot with <see cref="ReadOptions.CacheFor"/> throws this.
/// </summary>
[SuppressMessage("Design", "CA1064", Justification = "It never leaves the library.")]
internal sealed class RestartReadException : Exception;
