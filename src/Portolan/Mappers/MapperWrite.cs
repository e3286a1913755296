namespace Portolan;

/// <summary>The changes that a save has for one mapper.</summary>
public sealed class MapperWrite
{
    private readonly Func<DataSession> _session;

    internal MapperWrite(IReadOnlyList<RowChange> changes, Func<DataSession> session) => (Changes, _session) = (changes, session);

    /// <summary>The changes, in an order that keeps foreign and unique keys.</summary>
    public IReadOnlyList<RowChange> Changes { get; }

    /// <summary>A session on the caller's connection and in its transaction, for raw SQL. It needs <see cref="IDataMapper.UsesSession"/>.</summary>
    public DataSession Session => _session();
}
