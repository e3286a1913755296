namespace Portolan;

/// <summary>
/// Stores a class your own way: with your SQL, stored procedures or a web service. The class keeps its map, and a mapper trades in its
/// rows: dictionaries from column names to values. One mapper serves every session, so it must be safe across threads.
/// </summary>
public interface IDataMapper
{
    /// <summary>
    /// Whether it works through the <c>Session</c> that each call is given, and so joins that session's transaction. Otherwise it is a
    /// source of its own, which no transaction covers.
    /// </summary>
    bool UsesSession => false;

    /// <summary>Gives the rows that a query may need. Rows that do not meet it are dropped, so too many are never wrong.</summary>
    IAsyncEnumerable<IReadOnlyDictionary<string, object?>> ReadAsync(MapperQuery query, CancellationToken cancellationToken);

    /// <summary>Stores a save's changes, in order. A save makes one call, and a further one for changes that need a key from the call before.</summary>
    /// <exception cref="ConcurrencyConflictException">Throw this if a row to update or delete no longer matches.</exception>
    Task WriteAsync(MapperWrite write, CancellationToken cancellationToken);
}
