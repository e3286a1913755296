using System.Diagnostics.CodeAnalysis;

namespace Portolan.Loading;

/// <summary>Lets one operation at a time into a session. A second one is an error, but lazy loads queue behind each other.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no wait handle to free.")]
internal sealed class SessionGate
{
    private const int Busy = -1;

    // Busy, or the number of lazy loads that are running or waiting.
    private int _state;
    private SemaphoreSlim? _turn;

    public bool IsClosed { get; private set; }

    public Pass Enter()
    {
        ThrowIfClosed();
        return Interlocked.CompareExchange(ref _state, Busy, 0) == 0 ? new(this, isLazyLoad: false) : throw InUse();
    }

    public async ValueTask<Pass> EnterToLoadAsync(CancellationToken cancellationToken)
    {
        ThrowIfClosed();
        for (var state = _state; state == Busy || Interlocked.CompareExchange(ref _state, state + 1, state) != state; state = Volatile.Read(ref _state))
        {
            if (state == Busy)
            {
                throw InUse();
            }
        }

        try
        {
            await LazyInitializer.EnsureInitialized(ref _turn, () => new(1, 1)).WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            Interlocked.Decrement(ref _state);
            throw;
        }

        return new(this, isLazyLoad: true);
    }

    /// <summary>Turns new operations away, and waits for those that have begun: they still hold the connection.</summary>
    public async ValueTask CloseAsync()
    {
        IsClosed = true;
        while (Volatile.Read(ref _state) != 0)
        {
            await Task.Delay(5).ConfigureAwait(false);
        }
    }

    private static InvalidOperationException InUse() =>
        new("This session is in use by another operation. A session does one thing at a time: await each call, or open a session for each thread.");

    private void ThrowIfClosed()
    {
        if (IsClosed)
        {
            throw new ObjectDisposedException("DataSession", "The session is disposed. Await or Include what you need while it is open, or open another.");
        }
    }

    internal readonly struct Pass(SessionGate gate, bool isLazyLoad) : IDisposable
    {
        public void Dispose()
        {
            if (isLazyLoad)
            {
                Interlocked.Decrement(ref gate._state);
                gate._turn!.Release();
            }
            else
            {
                Volatile.Write(ref gate._state, 0);
            }
        }
    }
}
