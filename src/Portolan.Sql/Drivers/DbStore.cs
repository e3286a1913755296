using System.Data.Common;
using Portolan.Diagnostics;

namespace Portolan.Sql;

/// <summary>A store that is reached through an ADO.NET driver.</summary>
internal abstract class DbStore(StoreContext context, StoreDiagnostics diagnostics) : SqlStore(context, diagnostics)
{
    /// <summary>Takes an open connection from the driver's pool: to a replica if one is asked for and there is one.</summary>
    public abstract ValueTask<DbConnection> OpenAsync(bool replica, CancellationToken cancellationToken);

    /// <summary>Gives a connection back to the pool. After the user's own SQL it may hold settings that the next session must not get.</summary>
    public virtual ValueTask CloseAsync(DbConnection connection, bool ranNative) => connection.DisposeAsync();

    /// <summary>The spelling of a statement that suits these arguments, where the server plans badly with one for all.</summary>
    public virtual SqlText Refit(Statement statement, SqlText sql, Value[] arguments) => sql;

    /// <summary>The driver's parameter with this number, from 1.</summary>
    public abstract DbParameter CreateParameter(int number, in SqlSlot slot, in Value value, Dialect dialect);

    /// <summary>Reads a value of the output's kind, or null. One that is not of that kind is a <see cref="StoreErrors.Unreadable"/>.</summary>
    public abstract Value ReadValue(DbDataReader reader, int ordinal, in SqlOutput output);

    /// <summary>The portable form of a driver's error, and what it did to an open transaction. Null if the error is not the driver's.</summary>
    /// <param name="error">What was thrown.</param>
    /// <param name="table">The table of the statement, if it is known.</param>
    public abstract DbFailure? Explain(Exception error, Table? table);

    /// <summary>Gives a command, which has the statement's text, its arguments.</summary>
    public virtual void Prepare(DbCommand command, SqlText sql, ReadOnlySpan<Value> arguments) => Bind(command.Parameters, sql, arguments);

    /// <summary>Whether a statement failed only because it was prepared before its table changed, so that it works if it is sent again.</summary>
    public virtual bool IsStale(Exception error) => false;

    public void Bind(DbParameterCollection parameters, SqlText sql, ReadOnlySpan<Value> arguments)
    {
        for (var i = 0; i < sql.Parameters.Length; i++)
        {
            parameters.Add(CreateParameter(i + 1, sql.Parameters[i], arguments[sql.Parameters[i].Argument], sql.Dialect));
        }
    }

    /// <summary>Whether a read's command is worth keeping for its next run, once it has run with these arguments.</summary>
    public virtual bool Keeps(SqlText sql, ReadOnlySpan<Value> arguments) => false;

    /// <summary>Gives a command that was kept its new arguments.</summary>
    public virtual void Rebind(DbCommand command, SqlText sql, ReadOnlySpan<Value> arguments)
    {
        command.Parameters.Clear();
        Prepare(command, sql, arguments);
    }

    public virtual void ReadRow(DbDataReader reader, SqlOutput[] outputs, Span<Value> row)
    {
        for (var i = 0; i < outputs.Length; i++)
        {
            row[i] = ReadValue(reader, i, outputs[i]);
        }
    }
}

/// <summary>A driver's error in portable form.</summary>
internal readonly record struct DbFailure(Exception Error, Damage Damage);

/// <summary>What an error did to the work around it.</summary>
internal enum Damage : byte
{
    /// <summary>Only the statement failed.</summary>
    Statement,

    /// <summary>The server refuses more until the innermost level is rolled back.</summary>
    Level,

    /// <summary>The server rolled back the whole transaction.</summary>
    Transaction,

    /// <summary>The connection is gone, and nobody knows whether the statement ran.</summary>
    Connection,
}
