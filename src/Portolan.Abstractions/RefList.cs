using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Portolan;

/// <summary>
/// The other side of a reference, or a many-to-many relation. It loads when it is awaited, for every object of the same result
/// at once. Reading it before that throws; <see cref="Add"/> and <see cref="Remove"/> need no load.
/// </summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is named for what it holds, as List<T> is.")]
public sealed class RefList<T> : IReadOnlyList<T>, IRefList
    where T : class
{
    private readonly RefListState _state;

    /// <summary>Makes the empty, loaded list of a new object.</summary>
    public RefList()
        : this(new RefListState()) => _state.Fill([]);

    internal RefList(RefListState state) => _state = state;

    /// <summary>Whether the items can be read.</summary>
    public bool IsLoaded => _state.Items is not null;

    /// <summary>The loaded items, with unsaved changes applied. In a query it stands for the related rows, and needs no load.</summary>
    /// <exception cref="InvalidOperationException">The list is not loaded.</exception>
    public IReadOnlyList<T> Value => IsLoaded ? this : throw NotLoaded();

    /// <summary>The number of loaded items.</summary>
    /// <exception cref="InvalidOperationException">The list is not loaded.</exception>
    public int Count => Items.Count;

    RefListState IRefList.State => _state;

    private List<object> Items => _state.Items ?? throw NotLoaded();

    /// <summary>The loaded item at a position.</summary>
    /// <exception cref="InvalidOperationException">The list is not loaded.</exception>
    public T this[int index] => (T)Items[index];

    /// <summary>Relates an object to the list's owner at the next save. Adding one that is there already changes nothing.</summary>
    public void Add(T item) => _state.Add(item ?? throw new ArgumentNullException(nameof(item)));

    /// <summary>Ends the relation at the next save. The object itself is not deleted.</summary>
    public void Remove(T item) => _state.Remove(item ?? throw new ArgumentNullException(nameof(item)));

    /// <summary>Loads the items unless they are loaded.</summary>
    public async ValueTask<IReadOnlyList<T>> LoadAsync(CancellationToken cancellationToken = default)
    {
        if (_state.Source is { } source)
        {
            await source.LoadAsync(_state, cancellationToken).ConfigureAwait(false);
        }

        return Value;
    }

    /// <summary>Lets <c>await album.Tracks</c> stand for <see cref="LoadAsync"/>.</summary>
    public ValueTaskAwaiter<IReadOnlyList<T>> GetAwaiter()
    {
#pragma warning disable CA2012 // The awaiter is the task's only consumer.
        return LoadAsync().GetAwaiter();
#pragma warning restore CA2012
    }

    /// <summary>Goes through the items as they are now, so the loop may change the list and save.</summary>
    /// <exception cref="InvalidOperationException">The list is not loaded.</exception>
    public IEnumerator<T> GetEnumerator() => Items.ConvertAll(item => (T)item).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static InvalidOperationException NotLoaded() =>
        new($"This RefList<{typeof(T).Name}> is not loaded. Await it first, or name it in the query's Include.");
}
