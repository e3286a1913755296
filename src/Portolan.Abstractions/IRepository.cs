namespace Portolan;

/// <summary>The stored objects of one class, as a collection. Changes are written by <see cref="IUnitOfWork.SaveAsync"/>.</summary>
public interface IRepository<T>
    where T : class
{
    /// <summary>The object with this key, or null. A composite key is a tuple.</summary>
    ValueTask<T?> FindAsync(object key, CancellationToken cancellationToken = default);

    /// <summary>The object with this key.</summary>
    /// <exception cref="EntityNotFoundException">There is none.</exception>
    ValueTask<T> GetAsync(object key, CancellationToken cancellationToken = default);

    /// <summary>Marks a new object, and the new objects reachable from it, to be inserted.</summary>
    void Add(T entity);

    /// <summary>Marks an object, and all that it owns, to be deleted.</summary>
    void Remove(T entity);

    /// <summary>The stored objects that satisfy <paramref name="spec"/>, in key order.</summary>
    Task<List<T>> ListAsync(Spec<T> spec, CancellationToken cancellationToken = default);

    /// <summary>How many stored objects satisfy <paramref name="spec"/>.</summary>
    Task<int> CountAsync(Spec<T> spec, CancellationToken cancellationToken = default);

    /// <summary>Whether any stored object satisfies <paramref name="spec"/>.</summary>
    Task<bool> AnyAsync(Spec<T> spec, CancellationToken cancellationToken = default);
}
