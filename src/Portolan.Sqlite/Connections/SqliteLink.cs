using System.Data;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Data.Sqlite;

namespace Portolan.Sqlite;

/// <summary>The real connection of a session, taken from the pool when it is needed or lent by the caller, and the streams that are open on it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Release gives the handle back after each call, and its connection calls that when it is disposed.")]
internal sealed class SqliteLink(SqliteStore store, SqliteConnection? lent)
{
    private SqliteHandle? _handle;
    private SQLitePCL.sqlite3? _lentHandle;
    private List<SqliteCursor>? _cursors;
    private bool _hasTurn;

    /// <summary>The connection, if one is held.</summary>
    public SqliteHandle? Held => _handle;

    /// <summary>Keeps the connection between calls, for a transaction or a setting that belongs to it.</summary>
    public int Pins { get; set; }

    public SqliteHandle Open(bool mayCreate = false) => lent is null ? _handle ??= store.Pool.Take(mayCreate) : Borrow(lent);

    /// <summary>Gives the connection back, unless something still needs it.</summary>
    public void Release()
    {
        if (Pins > 0 || _cursors is { Count: > 0 } || _handle is not { } handle)
        {
            return;
        }

        _handle = null;
        if (lent is null)
        {
            store.Pool.Return(handle);
        }
        else
        {
            // Its statements would keep the caller from closing the file.
            handle.Dispose();
        }
    }

    /// <summary>Waits until no other session of this store writes. False if that takes too long.</summary>
    public async ValueTask<bool> TakeTurnAsync(CancellationToken cancellationToken) =>
        _hasTurn = await store.WriterTurn.WaitAsync(store.Source.LockTimeout, cancellationToken).ConfigureAwait(false);

    public void EndTurn()
    {
        if (_hasTurn)
        {
            _hasTurn = false;
            store.WriterTurn.Release();
        }
    }

    public void Add(SqliteCursor cursor) => (_cursors ??= []).Add(cursor);

    public void Remove(SqliteCursor cursor) => _cursors!.Remove(cursor);

    /// <summary>Has each stream read its remaining rows now. It would otherwise see the session's writes, and its old snapshot would bar them.</summary>
    public void SetCursorsAside(bool onlyIfWriting = false)
    {
        while ((_hasTurn || !onlyIfWriting) && _cursors is [.., var cursor])
        {
            cursor.SetAside();
        }
    }

    public void CloseCursors()
    {
        while (_cursors is [.., var cursor])
        {
            cursor.Close();
        }
    }

    private SqliteHandle Borrow(SqliteConnection connection)
    {
        if (_handle is not null)
        {
            return connection.Handle == _lentHandle
                ? _handle
                : throw new StoreUnavailableException("The connection that this session joined was closed during a transaction or stream. Keep it open until the session is disposed.");
        }

        if (connection.State == ConnectionState.Closed)
        {
            connection.Open();
        }

        _lentHandle = connection.Handle!;
        return _handle = new SqliteHandle(_lentHandle.DangerousGetHandle(), isLent: true);
    }
}
