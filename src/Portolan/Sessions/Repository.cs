using System.Linq.Expressions;
using Portolan.Loading;
using Portolan.Mapping;

namespace Portolan.Sessions;

internal sealed class Repository<T> : IRepository<T>
    where T : class
{
    // An object sorts by its key.
    private static readonly Expression<Func<T, T>> Itself = entity => entity;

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

    public Task<List<T>> ListAsync(Spec<T> spec, CancellationToken cancellationToken = default) => Matching(spec).OrderBy(Itself).ToListAsync(cancellationToken);

    public Task<int> CountAsync(Spec<T> spec, CancellationToken cancellationToken = default) => Matching(spec).CountAsync(cancellationToken);

    public Task<bool> AnyAsync(Spec<T> spec, CancellationToken cancellationToken = default) => Matching(spec).AnyAsync(cancellationToken);

    private Query<T> Matching(Spec<T> spec) => _session.Query<T>(_entity.MapName).Where(spec);
}
