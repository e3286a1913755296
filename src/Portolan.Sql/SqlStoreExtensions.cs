using System.Data.Common;
using Portolan.Sql;

namespace Portolan;

/// <summary>What a store can do because it speaks SQL.</summary>
public static class SqlStoreExtensions
{
    /// <summary>
    /// Opens a session on a connection that the caller owns, to work beside Dapper or EF Core. The session opens the connection if it
    /// is closed, and never closes it. Inside <paramref name="transaction"/> each save is a savepoint, and the caller commits.
    /// </summary>
    /// <param name="store">The store, whose database the connection must lead to.</param>
    /// <param name="connection">A connection of the store's own driver.</param>
    /// <param name="transaction">The transaction that is open on it, if there is one.</param>
    /// <param name="tenant">The session's tenant.</param>
    public static DataSession JoinSession(this DataStore store, DbConnection connection, DbTransaction? transaction = null, object? tenant = null)
    {
        ArgumentNullException.ThrowIfNull(store);
        ArgumentNullException.ThrowIfNull(connection);
        if (transaction is not null && transaction.Connection != connection)
        {
            throw new ArgumentException("The transaction is over, or belongs to another connection. Pass the one that is open on this connection.", nameof(transaction));
        }

        return store.OpenSession(store.Backend.Adopt(SqlStore.Of(store.Backend, "join a connection").Join(connection, transaction)), tenant);
    }
}
