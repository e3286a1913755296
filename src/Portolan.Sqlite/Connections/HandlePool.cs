namespace Portolan.Sqlite;

/// <summary>A store's open connections. The one used last is taken first, since its statements and pages are warm.</summary>
internal sealed class HandlePool(SqliteSource source) : IDisposable
{
    private readonly int _maxIdle = source.IsPooled ? Math.Max(8, 2 * Environment.ProcessorCount) : 0;
    private readonly Stack<SqliteHandle> _idle = [];
    private readonly Lock _lock = new();
    private bool _isDisposed;

    public SqliteHandle Take(bool mayCreate)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, typeof(DataStore));
            if (_idle.TryPop(out var handle))
            {
                return handle;
            }
        }

        return source.Open(mayCreate);
    }

    public void Return(SqliteHandle handle)
    {
        lock (_lock)
        {
            if (!_isDisposed && _idle.Count < _maxIdle && !handle.InTransaction)
            {
                _idle.Push(handle);
                return;
            }
        }

        handle.Dispose();
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            while (_idle.TryPop(out var handle))
            {
                handle.Dispose();
            }
        }
    }
}
