using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Data.Sqlite;
using static Portolan.Sqlite.Sqlite3;

namespace Portolan.Sqlite;

/// <summary>An open database with its prepared statements, used by one thread at a time. It fails with <see cref="SqliteException"/>.</summary>
internal sealed unsafe class SqliteHandle : SafeHandle
{
    private const int MaxStatements = 256;

    private readonly Dictionary<object, SqliteStatement> _statements = [];
    private readonly bool _isLent;
    private bool _hasFunctions;

    /// <summary>Wraps a connection. One that is lent stays open when this is disposed.</summary>
    public SqliteHandle(nint db, bool isLent)
        : base(0, ownsHandle: true) => (handle, _isLent) = (db, isLent);

    public override bool IsInvalid => handle == 0;

    public nint Pointer => handle;

    public bool InTransaction => sqlite3_get_autocommit(handle) == 0;

    /// <summary>The rows that the last write matched, without those of triggers.</summary>
    public long Changes => sqlite3_changes64(handle);

    /// <summary>Whether a foreign key whose check was put off is still broken.</summary>
    public bool HasBrokenReferences
    {
        get
        {
            int current, highest;
            return sqlite3_db_status(handle, StatusDeferredForeignKeys, &current, &highest, 0) != Ok || current != 0;
        }
    }

    public static SqliteHandle Open(string filename, int flags)
    {
        nint db;
        var code = sqlite3_open_v2(filename, &db, flags | OpenNoMutex, null);
        var opened = new SqliteHandle(db, isLent: false);
        if (code != Ok)
        {
            using (opened)
            {
                throw opened.Failure();
            }
        }

        return opened;
    }

    /// <summary>Takes the kept statement for a translation. Disposing it hands it back.</summary>
    public SqliteStatement Prepare(SqlText sql) => Prepare(sql, sql.Text);

    public SqliteStatement Prepare(string sql) => Prepare(sql, sql);

    /// <summary>Prepares the next statement of a script, which is not kept, and moves past it. Null at the end.</summary>
    public SqliteStatement? PrepareNext(ref ReadOnlySpan<byte> script)
    {
        if (!_hasFunctions && script.IndexOf("portolan_"u8) >= 0 && script.IndexOf("SAVEPOINT portolan_"u8) < 0)
        {
            SqliteFunctions.Register(handle);
            _hasFunctions = true;
        }

        nint statement = 0;
        while (statement == 0 && script is not ([] or [0, ..]))
        {
            fixed (byte* text = script)
            {
                byte* tail;
                if (sqlite3_prepare_v2(handle, text, script.Length, &statement, &tail) != Ok)
                {
                    throw Failure();
                }

                script = script[(int)(tail - text)..];
            }
        }

        return statement == 0 ? null : new SqliteStatement(this, statement);
    }

    public void Execute(string sql)
    {
        using var statement = Prepare(sql);
        statement.Run();
    }

    /// <summary>The first value that a statement gives, as text.</summary>
    public string? Scalar(string sql)
    {
        using var statement = Prepare(sql);
        return statement.Step() ? statement.Text(0) : null;
    }

    /// <summary>Why the last call failed.</summary>
    public Exception Failure()
    {
        var code = sqlite3_extended_errcode(handle);
        return SqliteFunctions.TakeFailure() ?? new SqliteException(Text(sqlite3_errmsg(handle)), code & 0xFF, code);
    }

    protected override bool ReleaseHandle()
    {
        Forget();
        return _isLent || sqlite3_close_v2(handle) == Ok;
    }

    private SqliteStatement Prepare(object key, string sql)
    {
        if (_statements.TryGetValue(key, out var kept) && !kept.IsTaken)
        {
            kept.IsTaken = true;
            return kept;
        }

        ReadOnlySpan<byte> text = Encoding.UTF8.GetBytes(sql);
        var statement = PrepareNext(ref text)!;

        // A pragma may do its work while it is prepared, and not again.
        if (kept is null && !sql.StartsWith("PRAGMA", StringComparison.OrdinalIgnoreCase))
        {
            if (_statements.Count == MaxStatements)
            {
                Forget();
            }

            (_statements[key], statement.IsKept) = (statement, true);
        }

        return statement;
    }

    // A statement that is in use ends itself when it is handed back.
    private void Forget()
    {
        foreach (var statement in _statements.Values)
        {
            statement.IsKept = false;
            if (!statement.IsTaken)
            {
                statement.Dispose();
            }
        }

        _statements.Clear();
    }
}
