using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>One write to one table, as a node of the graph that orders a save.</summary>
internal sealed class RowOperation(WriteKind kind, TableWrites table, RowWrite row)
{
    public WriteKind Kind => kind;

    public TableWrites Table => table;

    public RowWrite Row => row;

    /// <summary>Its place among the save's operations.</summary>
    public int Number { get; set; }

    /// <summary>It only breaks a cycle, and writes nothing but <see cref="Emptied"/> or <see cref="Forced"/>.</summary>
    public bool IsExtra { get; init; }

    /// <summary>Slots that it writes as null.</summary>
    public int[]? Emptied { get; set; }

    /// <summary>Slots that it writes, changed or not.</summary>
    public int[]? Forced { get; set; }

    /// <summary>How many operations must still go before it; -1 once it is planned.</summary>
    public int Waits { get; set; }

    /// <summary>The first of the edges to the operations that wait for it.</summary>
    public Edge? Followers { get; private set; }

    /// <summary>The step of the plan that holds it.</summary>
    public int Step { get; set; } = -1;

    public void Precede(RowOperation later, EdgeKind reason, int[] optional)
    {
        Followers = new(later, reason, optional, Followers);
        later.Waits++;
    }
}

/// <summary>An operation that waits for another.</summary>
internal sealed class Edge(RowOperation later, EdgeKind reason, int[] optional, Edge? next)
{
    public RowOperation Later => later;

    public EdgeKind Reason => reason;

    /// <summary>The slots that end the wait if they are null for a while; empty if there are none.</summary>
    public int[] Optional => optional;

    public Edge? Next => next;

    public bool IsBroken { get; set; }
}

internal enum EdgeKind : byte
{
    /// <summary>The later row refers to the one that the earlier operation inserts.</summary>
    NeedsRow,

    /// <summary>The later operation deletes a row that the earlier row referred to.</summary>
    ReleasesRow,

    /// <summary>The later row takes a unique value that the earlier row had.</summary>
    ReleasesValue,
}
