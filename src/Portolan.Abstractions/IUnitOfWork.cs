namespace Portolan;

/// <summary>Writes the changes made to a session's objects.</summary>
public interface IUnitOfWork
{
    /// <summary>Writes what changed and nothing else, all or nothing.</summary>
    Task SaveAsync(CancellationToken cancellationToken = default);
}
