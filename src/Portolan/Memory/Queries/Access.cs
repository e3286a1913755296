using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>A way to reach the rows of a source. It may give more than the conditions accept, as they are tested again.</summary>
/// <param name="Merit">How few rows it is likely to give; the highest wins.</param>
/// <param name="IsSorted">Whether it gives them in the order that was asked for.</param>
/// <param name="Open">Compiles it, once it is chosen.</param>
internal sealed record Access(int Merit, bool IsSorted, Func<Func<Frame, IEnumerable<Value[]>>> Open)
{
    /// <summary>At most one row.</summary>
    public const int Unique = 6000;

    /// <summary>The rows that go with another source's row, by an index.</summary>
    public const int Linked = 5000;

    /// <summary>The same, by a hash table that is built once in a run.</summary>
    public const int Hashed = 4000;

    /// <summary>The items of a list, or the rows that they lead to.</summary>
    public const int Listed = 3000;

    /// <summary>The rows with a fixed value, which may be most of them, as with a tenant.</summary>
    public const int Fixed = 2000;

    public const int Scan = 0;
}
