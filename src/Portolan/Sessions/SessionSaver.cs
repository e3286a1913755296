using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Portolan.Loading;
using Portolan.Saving;
using Portolan.Tracking;

namespace Portolan.Sessions;

/// <summary>Runs the saves of one session: listeners, validation, the plan, the store, and then the session's own books.</summary>
internal sealed partial class SessionSaver(DataSession session, IReadOnlyList<ISaveListener> storeListeners)
{
    private const int MostRounds = 32;

    private readonly SessionContext _context = session.Context;
    private bool _isListening;

    // Resolved late, so that a scoped listener can itself depend on the session.
    private IReadOnlyList<ISaveListener> Listeners => field ??=
        session.ScopedServices is { } services and not OwnScope { HasListeners: false } ? [.. storeListeners, .. services.GetServices<ISaveListener>()] : storeListeners;

    /// <summary>Saves everything, or only the objects from <paramref name="firstAdded"/> on in <see cref="Tracker.Added"/>.</summary>
    public async Task SaveAsync(int? firstAdded, CancellationToken cancellationToken)
    {
        if (_isListening)
        {
            throw new InvalidOperationException("A listener cannot save the session that it listens to. Just make the changes: they go into the save under way.");
        }

        cancellationToken.ThrowIfCancellationRequested();
        if (Listeners.Count == 0)
        {
            using var pass = _context.Gate.Enter();
            var changes = await ChangeFinder.FindAsync(_context, firstAdded, cancellationToken).ConfigureAwait(false);
            await ApplyAsync(changes, cancellationToken).ConfigureAwait(false);
            new Acceptor(changes).Accept();
            return;
        }

        var saved = await SaveWithListenersAsync(firstAdded, cancellationToken).ConfigureAwait(false);
        if (session.Transaction is { } transaction)
        {
            transaction.Saved.AddRange(saved);
        }
        else
        {
            await AnnounceAsync(saved).ConfigureAwait(false);
        }
    }

    /// <summary>Tells the listeners of a commit. Inside a transaction that the caller owns, there is none to be seen.</summary>
    public async ValueTask AnnounceAsync(List<EntityChange> changes)
    {
        foreach (var listener in changes.Count == 0 || _context.Connection.InTransaction ? [] : Listeners)
        {
            try
            {
                await listener.AfterCommitAsync(changes).ConfigureAwait(false);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                ListenerFailed(_context.Runtime.Logger, listener.GetType().Name, error);
            }
        }
    }

    [LoggerMessage(EventId = 20, Level = LogLevel.Error, Message = "{Listener} failed after a commit. The changes are saved.")]
    private static partial void ListenerFailed(ILogger logger, string listener, Exception error);

    private async ValueTask<List<EntityChange>> SaveWithListenersAsync(int? firstAdded, CancellationToken cancellationToken)
    {
        Checkpoint? checkpoint = null;
        try
        {
            HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
            for (var round = 0; ; round++)
            {
                List<EntityChange> unseen;
                using (_context.Gate.Enter())
                {
                    var changes = await ChangeFinder.FindAsync(_context, firstAdded, cancellationToken).ConfigureAwait(false);
                    unseen = ChangeReport.Of(changes).FindAll(change => seen.Add(change.Entity));
                    if (unseen.Count == 0)
                    {
                        await ApplyAsync(changes, cancellationToken).ConfigureAwait(false);
                        var saved = ChangeReport.Of(changes);
                        checkpoint?.Close();
                        checkpoint = null;
                        new Acceptor(changes).Accept();
                        return saved;
                    }

                    checkpoint ??= new(_context.Tracker);
                }

                await TellAsync(unseen, round, cancellationToken).ConfigureAwait(false);
            }
        }
        catch when (checkpoint is not null)
        {
            // Otherwise the next try would find what the listeners added, and they would add it again.
            Reverter.RollBack(_context, checkpoint);
            throw;
        }
    }

    private async ValueTask TellAsync(List<EntityChange> changes, int round, CancellationToken cancellationToken)
    {
        if (round == MostRounds)
        {
            throw new InvalidOperationException($"Nothing was saved: the listeners were still adding changes after {MostRounds} rounds. Make each pass over the objects that it adds itself.");
        }

        _isListening = true;
        try
        {
            foreach (var listener in Listeners)
            {
                await listener.BeforeSaveAsync(session, changes, cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            _isListening = false;
        }
    }

    private ValueTask ApplyAsync(ChangeSet changes, CancellationToken cancellationToken)
    {
        Validator.Check(changes);
        var plan = SavePlanner.Plan(changes);
        plan.Verify = () => ReturnedValues.Check(changes);
        return plan.Steps.Count == 0 ? default : _context.Connection.ApplyAsync(plan, cancellationToken);
    }
}
