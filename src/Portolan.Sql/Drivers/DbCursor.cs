using System.Data.Common;
using System.Runtime.ExceptionServices;
using Portolan.Diagnostics;

namespace Portolan.Sql;

/// <summary>A stream over a driver's reader. When the session needs the connection, the rest of the rows are set aside.</summary>
internal sealed class DbCursor(DbStore store, DbLink link, SqlText sql, DbCommand command, DbDataReader reader, Observation? observation, Func<Exception, Exception> explain)
    : RowCursor
{
    private readonly Value[] _row = new Value[sql.Outputs.Length];
    private RowSpool? _spool;
    private Exception? _failure;
    private long _rows;

    public override async ValueTask<int> FetchAsync(IRowSink sink, int count, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var taken = link.Cursor == this ? await ReadAsync(sink, count, cancellationToken).ConfigureAwait(false) : _spool?.Fetch(sink, count) ?? 0;
        if (taken < count)
        {
            await link.ReleaseAsync().ConfigureAwait(false);
            if (_failure is not null)
            {
                ExceptionDispatchInfo.Throw(_failure);
            }
        }

        return taken;
    }

    /// <summary>Frees the connection. An error on the way belongs to the stream, which throws it in its turn.</summary>
    public async ValueTask SetAsideAsync()
    {
        _spool = new RowSpool(_row.Length);
        while (link.Cursor == this)
        {
            await ReadAsync(_spool, int.MaxValue, CancellationToken.None).ConfigureAwait(false);
        }
    }

    public override async ValueTask DisposeAsync()
    {
        _spool?.Dispose();
        if (link.Cursor == this)
        {
            await CloseAsync().ConfigureAwait(false);
            await link.ReleaseAsync().ConfigureAwait(false);
        }
    }

    private async ValueTask<int> ReadAsync(IRowSink sink, int count, CancellationToken cancellationToken)
    {
        var taken = 0;
        try
        {
            for (; taken < count && await reader.ReadAsync(cancellationToken).ConfigureAwait(false); taken++, _rows++)
            {
                store.ReadRow(reader, sql.Outputs, _row);
                sink.Accept(_row);
            }
        }
        catch (Exception error)
        {
            _failure = explain(error);
            observation?.Fail(_failure);
        }

        if (taken < count)
        {
            await CloseAsync().ConfigureAwait(false);
        }

        return taken;
    }

    private async ValueTask CloseAsync()
    {
        link.Cursor = null;
        try
        {
            await reader.DisposeAsync().ConfigureAwait(false);
            await command.DisposeAsync().ConfigureAwait(false);
        }
        catch (Exception error) when (store.Explain(error, sql.Table) is not null)
        {
            _failure ??= explain(error);
        }

        observation?.Returned(_rows);
    }
}
