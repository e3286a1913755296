using System.Data;
using Portolan.Loading;
using Portolan.Tracking;

namespace Portolan;

/// <summary>A transaction of a session, or a savepoint inside one. Disposing it without a commit rolls it back.</summary>
public sealed class DataTransaction : IAsyncDisposable
{
    private readonly DataSession _session;
    private readonly DataTransaction? _outer;
    private readonly Checkpoint _checkpoint;
    private Outcome _outcome;

    private DataTransaction(DataSession session) => (_session, _outer, _checkpoint) = (session, session.Transaction, new(session.Context.Tracker));

    private enum Outcome
    {
        Open,
        Committed,
        RolledBack,
    }

    /// <summary>What its saves wrote, for the listeners to hear after the real commit.</summary>
    internal List<EntityChange> Saved { get; } = [];

    /// <summary>
    /// Saves the session, then commits. If the save fails the transaction stays open, so that you can mend the cause and commit
    /// again. If the commit itself fails, the transaction is rolled back.
    /// </summary>
    /// <exception cref="CommitUnknownException">The store's answer was lost, so the work may or may not be stored.</exception>
    public async Task CommitAsync(CancellationToken cancellationToken = default)
    {
        if (_session.Transaction != this)
        {
            throw new InvalidOperationException(_outcome == Outcome.Open
                ? "A transaction inside this one is still open. Commit or roll back that one first."
                : $"This transaction has been {(_outcome == Outcome.Committed ? "committed" : "rolled back")}. Begin a new one.");
        }

        await _session.SaveAsync(cancellationToken).ConfigureAwait(false);
        using (_session.Context.Gate.Enter())
        {
            try
            {
                await _session.Context.Connection.CommitAsync(cancellationToken).ConfigureAwait(false);
            }
            catch
            {
                Undo();
                throw;
            }

            (_outcome, _session.Transaction) = (Outcome.Committed, _outer);
            _checkpoint.Close();
        }

        if (_outer is null)
        {
            await _session.Saver.AnnounceAsync(Saved).ConfigureAwait(false);
        }
        else
        {
            _outer.Saved.AddRange(Saved);
        }
    }

    /// <summary>
    /// Undoes its writes, and puts the session and its objects back as they were when it began. It ends the transactions inside it
    /// too. A rollback is never left half done, so the token cannot cancel it.
    /// </summary>
    public async Task RollbackAsync(CancellationToken cancellationToken = default)
    {
        if (_outcome == Outcome.Committed)
        {
            throw new InvalidOperationException("This transaction has been committed, so it cannot be rolled back.");
        }

        await DisposeAsync().ConfigureAwait(false);
    }

    /// <summary>Rolls back, unless it has ended.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_outcome == Outcome.Open)
        {
            using var pass = _session.Context.Gate.Enter();
            await UnwindAsync().ConfigureAwait(false);
        }
    }

    internal static async Task<DataTransaction> BeginAsync(DataSession session, IsolationLevel isolation, CancellationToken cancellationToken)
    {
        using var pass = session.Context.Gate.Enter();
        var transaction = new DataTransaction(session);
        try
        {
            await session.Context.Connection.BeginAsync(isolation, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            transaction._checkpoint.Close();
            throw;
        }

        return session.Transaction = transaction;
    }

    /// <summary>Rolls back from the innermost transaction out to this one. The caller holds the gate.</summary>
    internal async ValueTask UnwindAsync()
    {
        while (_outcome == Outcome.Open)
        {
            await _session.Context.Connection.RollbackAsync().ConfigureAwait(false);
            _session.Transaction!.Undo();
        }
    }

    private void Undo()
    {
        (_outcome, _session.Transaction) = (Outcome.RolledBack, _outer);
        Reverter.RollBack(_session.Context, _checkpoint);
    }
}
