using Portolan.Loading;
using Portolan.Mapping;

namespace Portolan.Sessions;

internal sealed class Repository<T> : IRepository<T>
    where T : class
{
    private readonly DataSession _session;
    private readonly EntityModel _entity;

    public Repository(DataSession session)
        : this(session, mapName: null)
    {
    }

    internal Repository(DataSession session, string? mapName) => (_session, _entity) = (session, session.Context.Model.Get(typeof(T), mapName));

    public ValueTask<T?> FindAsync(object key, CancellationToken cancellationToken = default) =>
        Finder.FindAsync<T>(_session.Context, _entity, key, mustExist: false, cancellationToken);

    public ValueTask<T> GetAsync(object key, CancellationToken cancellationToken = default) =>
        Finder.FindAsync<T>(_session.Context, _entity, key, mustExist: true, cancellationToken)!;

    public void Add(T entity)
    {
        ArgumentNullException.ThrowIfNull(entity);
        using var pass = _session.Context.Gate.Enter();
        _session.Registrar.Add(entity, _entity, isNamed: true);
    }

    public void Remove(T entity)
    {
        ArgumentNullException.ThrowIfNull(entity);
        using var pass = _session.Context.Gate.Enter();
        _session.Registrar.Remove(entity, _entity);
    }

    public Task<List<T>> ListAsync(Spec<T> spec, CancellationToken cancellationToken = default) => throw new NotImplementedException();

    public Task<int> CountAsync(Spec<T> spec, CancellationToken cancellationToken = default) => throw new NotImplementedException();

    public Task<bool> AnyAsync(Spec<T> spec, CancellationToken cancellationToken = default) => throw new NotImplementedException();
}
