using System.Runtime.ExceptionServices;
using Portolan.Diagnostics;

namespace Portolan.Sqlite;

/// <summary>A stream over a running statement. When it would be in the way of a write, the rest of its rows are set aside.</summary>
internal sealed class SqliteCursor : RowCursor
{
    private readonly SqliteLink _link;
    private readonly SqlText _sql;
    private readonly Observation? _observation;
    private readonly Func<Exception, CancellationToken, Exception> _explain;
    private SqliteStatement? _statement;
    private RowSpool? _spool;
    private Exception? _failure;
    private long _rows;

    /// <summary>Takes over a statement that stands on its first row, or none if there are no rows.</summary>
    public SqliteCursor(SqliteLink link, SqlText sql, SqliteStatement? statement, Observation? observation, Func<Exception, CancellationToken, Exception> explain)
    {
        (_link, _sql, _statement, _observation, _explain) = (link, sql, statement, observation, explain);
        if (statement is null)
        {
            observation?.Returned(0);
        }
        else
        {
            link.Add(this);
        }
    }

    /// <summary>Whether its read lock keeps other sessions from committing, as it does outside WAL mode.</summary>
    public bool BlocksWriters { get; init; }

    public override ValueTask<int> FetchAsync(IRowSink sink, int count, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var taken = _statement is not null ? Read(sink, count, cancellationToken) : _spool?.Fetch(sink, count) ?? 0;
        if (BlocksWriters)
        {
            SetAside(cancellationToken);
        }

        _link.Release();
        if (taken < count && _failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }

        return new(taken);
    }

    /// <summary>Ends the statement. An error on the way belongs to the stream, which throws it in its turn.</summary>
    public void SetAside(CancellationToken cancellationToken = default)
    {
        while (_statement is not null)
        {
            Read(_spool ??= new RowSpool(_sql.Outputs.Length), int.MaxValue, cancellationToken);
        }
    }

    public void Close()
    {
        if (_statement is not null)
        {
            _statement.Dispose();
            _statement = null;
            _link.Remove(this);
            _observation?.Returned(_rows);
        }
    }

    public override ValueTask DisposeAsync()
    {
        _spool?.Dispose();
        Close();
        _link.Release();
        return default;
    }

    private int Read(IRowSink sink, int count, CancellationToken cancellationToken)
    {
        var (taken, hasRow) = (0, true);
        try
        {
            using var watch = CancellationWatch.Start(_link.Open(), ref cancellationToken);
            for (; hasRow && taken < count; hasRow = _statement.Step())
            {
                sink.Accept(_statement!.ReadRow(_sql.Outputs));
                (taken, _rows) = (taken + 1, _rows + 1);
            }
        }
        catch (Exception error)
        {
            (_failure, hasRow) = (_explain(error, cancellationToken), false);
        }

        if (!hasRow)
        {
            Close();
        }

        return taken;
    }
}
