namespace Portolan.Memory;

/// <summary>Holds what is committed, in memory alone. A store that also keeps it elsewhere derives from this.</summary>
internal class Keeper : IDisposable
{
    private volatile Snapshot _committed = Snapshot.Empty;

    protected Snapshot Committed
    {
        get => _committed;
        set => _committed = value;
    }

    /// <summary>What is committed now. Any thread may ask at any time.</summary>
    public virtual Snapshot Read() => Committed;

    /// <summary>What a transaction starts from. One writer at a time calls this, then perhaps <see cref="Commit"/>.</summary>
    public virtual Snapshot BeginWrite() => Committed;

    public virtual void Commit(Snapshot before, Snapshot after) => Committed = after;

    /// <summary>Makes what is missing. It follows <see cref="BeginWrite"/>.</summary>
    public virtual void CreateSchema()
    {
    }

    public virtual void Dispose() => Committed = Snapshot.Empty;
}
