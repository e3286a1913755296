using System.Data;
using System.Data.Common;

namespace Portolan.Sql;

/// <summary>The real connection of a session, taken from the pool when it is needed, or lent by the caller.</summary>
internal sealed class DbLink(DbStore store, DbConnection? lent, DbTransaction? lentTransaction)
{
    private DbConnection? _connection = lent;
    private bool _isReplica;
    private bool _ranNative;

    public DbConnection Connection => _connection!;

    public DbTransaction? Transaction { get; set; } = lentTransaction;

    public bool IsLent { get; } = lent is not null;

    /// <summary>The connection that is held has been closed under us.</summary>
    public bool IsBroken => _connection is { State: ConnectionState.Closed or ConnectionState.Broken };

    /// <summary>Lifts the command time-out, for work on the schema that takes as long as its tables are large.</summary>
    public bool IsPatient { get; set; }

    /// <summary>The stream whose rows are still coming over the connection.</summary>
    public DbCursor? Cursor { get; set; }

    /// <summary>Keeps the connection between calls, for a lock that belongs to it.</summary>
    public bool IsPinned { get; set; }

    /// <summary>A session that has written reads from the primary ever after.</summary>
    public bool HasWritten { get; set; }

    /// <summary>Makes the connection ready for a command.</summary>
    public async ValueTask OpenAsync(bool replica, CancellationToken cancellationToken)
    {
        if (Cursor is not null)
        {
            await Cursor.SetAsideAsync().ConfigureAwait(false);
        }

        replica &= !HasWritten;
        if (_isReplica && !replica)
        {
            await ReleaseAsync().ConfigureAwait(false);
        }

        if (_connection is null)
        {
            (_connection, _isReplica) = (await store.OpenAsync(replica, cancellationToken).ConfigureAwait(false), replica);
        }
        else if (IsLent && Transaction is null && _connection.State == ConnectionState.Closed)
        {
            await _connection.OpenAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public ValueTask SetCursorAsideAsync() => Cursor is null ? default : Cursor.SetAsideAsync();

    public ValueTask CloseCursorAsync() => Cursor is null ? default : Cursor.DisposeAsync();

    public DbCommand Command(SqlText sql, ReadOnlySpan<Value> arguments)
    {
        var command = Command(sql.Text);
        store.Prepare(command, sql, arguments);
        if (sql.Operation is null)
        {
            // Even a query of the user's own may write, through a function or a RETURNING clause.
            _ranNative = HasWritten = true;
        }

        return command;
    }

    /// <summary>The command and row for a read: those that its last run left, if it did.</summary>
    public SpareRead Read(SqlText sql, ReadOnlySpan<Value> arguments)
    {
        if (sql.TakeSpare() is not { Command: var command } spare)
        {
            return new(Command(sql, arguments), new Value[sql.Outputs.Length]);
        }

        (command.Connection, command.Transaction) = (Connection, Transaction);
        store.Rebind(command, sql, arguments);
        return spare;
    }

    /// <summary>Ends a read that went well.</summary>
    public void Finish(SqlText sql, ReadOnlySpan<Value> arguments, SpareRead read)
    {
        if (store.Keeps(sql, arguments))
        {
            read.Command.Connection = null;
            Array.Clear(read.Row);
            sql.Leave(read);
        }
        else
        {
            read.Command.Dispose();
        }
    }

    public DbCommand Command(string sql)
    {
        var command = Connection.CreateCommand();
        (command.CommandText, command.Transaction) = (sql, Transaction);
        if (IsPatient)
        {
            command.CommandTimeout = 0;
        }

        return command;
    }

    /// <summary>Gives the connection back to the pool, unless something still needs it.</summary>
    public ValueTask ReleaseAsync()
    {
        if (IsLent || IsPinned || Transaction is not null || Cursor is not null || _connection is not { } connection)
        {
            return default;
        }

        var ranNative = _ranNative;
        (_connection, _isReplica, _ranNative) = (null, false, false);
        return store.CloseAsync(connection, ranNative);
    }
}
