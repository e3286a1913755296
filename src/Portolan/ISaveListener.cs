namespace Portolan;

/// <summary>Hears of the saves of sessions. Set-based writes, upserts, bulk inserts and raw SQL go past it.</summary>
public interface ISaveListener
{
    /// <summary>
    /// Runs before validation and before anything is written. It may change, add and remove objects, and is then called again with
    /// the objects that it has not seen. If it throws, or the save fails, what it did to the session is undone.
    /// </summary>
    ValueTask BeforeSaveAsync(DataSession session, IReadOnlyList<EntityChange> changes, CancellationToken cancellationToken) => default;

    /// <summary>
    /// Runs once the outermost transaction has committed, with the changes of all its saves, and never after a rollback. What it
    /// throws is logged and does not reach the caller, whose work is saved.
    /// </summary>
    ValueTask AfterCommitAsync(IReadOnlyList<EntityChange> changes) => default;
}
