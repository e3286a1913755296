namespace Portolan.Memory;

/// <summary>Holds what is committed, in memory alone. A store that also keeps it elsewhere derives from this.</summary>
internal class Keeper : IDisposable
{
    private volatile Snapshot _committed = Snapshot.Empty;

    /// <summary>The store's name in logs and messages.</summary>
    public virtual string Name => "memory";

    protected Snapshot Committed
    {
        get => _committed;
        set => _committed = value;
    }

    /// <summary>What is committed now. Any thread may ask at any time.</summary>
    public virtual Snapshot Read() => Committed;

    /// <summary>What a transaction starts from. One writer at a time calls this, perhaps <see cref="Commit"/>, then <see cref="EndWrite"/>.</summary>
    public virtual Snapshot BeginWrite() => Committed;

    public virtual void Commit(Snapshot before, Snapshot after) => Committed = after;

    /// <summary>Follows a <see cref="BeginWrite"/> that succeeded, and never throws.</summary>
    public virtual void EndWrite()
    {
    }

    /// <summary>Makes what is missing. It is called between <see cref="BeginWrite"/> and <see cref="EndWrite"/>.</summary>
    public virtual void CreateSchema()
    {
    }

    public virtual void Dispose() => Committed = Snapshot.Empty;
}
