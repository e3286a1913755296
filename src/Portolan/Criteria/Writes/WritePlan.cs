using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>A set-based write. Its parts run in this order, all or nothing.</summary>
internal sealed class WritePlan(ArgumentList arguments, RowLayout layout) : Plan(arguments)
{
    public RowLayout Layout => layout;

    /// <summary>
    /// Reads and locks the keys of the rows, where one statement cannot do the write: an earlier statement could change which rows
    /// a later one matches. The list goes into <see cref="KeysArgument"/>. With none, the last of <see cref="Writes"/> gives the count.
    /// </summary>
    public Select? Keys { get; init; }

    public int KeysArgument { get; init; }

    /// <summary>Each finds a row whose new reference would lead out of the session's tenant.</summary>
    public IReadOnlyList<(Select Select, Link Link)> Checks { get; init; } = [];

    /// <summary>For an insert of owned objects: each reads the keys of the owners that gain one.</summary>
    public IReadOnlyList<(Select Select, RowLayout Owner)> NewOwners { get; init; } = [];

    public IReadOnlyList<SetWrite> Writes { get; init; } = [];

    /// <summary>Whether the rows with the keys are then deleted, with all that they own.</summary>
    public bool Cascades { get; init; }
}
