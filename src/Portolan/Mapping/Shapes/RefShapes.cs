using System.Runtime.CompilerServices;
using Portolan.CompilerServices;
using Portolan.Storage;

namespace Portolan.Mapping;

internal interface IRefShape : IContainerShape
{
    /// <summary>A <see cref="Ref{T}"/> that knows a key and loads on demand.</summary>
    IStoredRef CreateStored(in Value key, IRefSource source);

    /// <summary>A <see cref="Ref{T}"/> to an object in hand.</summary>
    IRef CreateLoaded(object target);
}

internal interface IRefListShape
{
    Type ItemType { get; }

    IRefList Create(RefListState state);

    /// <summary>The list of a new object.</summary>
    IRefList CreateEmpty();
}

internal sealed class RefShape<T>(Shape<T> target) : Shape<Ref<T>>, IRefShape
    where T : class
{
    public TypedField Item { get; } = TypedField.OfBox(target, isNullable: false);

    public object CreateBox() => new StrongBox<T>();

    public IStoredRef CreateStored(in Value key, IRefSource source) => new StoredRef<T>(key, source);

    public IRef CreateLoaded(object target) => new Ref<T>((T)target);
}

internal sealed class RefListShape<T> : Shape<RefList<T>>, IRefListShape
    where T : class
{
    public Type ItemType => typeof(T);

    public IRefList Create(RefListState state) => new RefList<T>(state);

    public IRefList CreateEmpty() => new RefList<T>();
}
