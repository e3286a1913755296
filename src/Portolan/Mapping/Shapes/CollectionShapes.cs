using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Portolan.CompilerServices;

namespace Portolan.Mapping;

/// <summary>Reads and fills a plain collection of any type.</summary>
internal interface ICollectionAccess
{
    /// <summary>Appends the items, and a dictionary's keys. Null counts as empty.</summary>
    void CopyTo(object? collection, List<object?> items, List<object>? keys);

    /// <summary>Gives a collection of these items: the existing one if it can be changed, so that views of it stay right.</summary>
    object? Fill(object? existing, IReadOnlyList<object?> items, IReadOnlyList<object>? keys);
}

/// <summary>A shape that holds values of another: a collection's items, or the target of a <see cref="Ref{T}"/>.</summary>
internal interface IContainerShape
{
    /// <summary>The field of a box that holds one item.</summary>
    TypedField Item { get; }

    object CreateBox();
}

internal interface ICollectionShape : ICollectionAccess, IContainerShape
{
    /// <summary>A dictionary's key; null for a list.</summary>
    Shape? Key { get; }
}

internal sealed class ListShape<TList, TItem>(Shape<TItem> item, bool itemIsNullable, Func<List<TItem>, TList> create) : Shape<TList>, ICollectionShape
    where TList : IEnumerable<TItem>
{
    public TypedField Item { get; } = TypedField.OfBox(item, itemIsNullable);

    public Shape? Key => null;

    public object CreateBox() => new StrongBox<TItem>();

    public void CopyTo(object? collection, List<object?> items, List<object>? keys)
    {
        if (collection is List<TItem> list)
        {
            foreach (var one in list)
            {
                items.Add(one);
            }
        }
        else if (collection is not (null or ImmutableArray<TItem> { IsDefault: true }))
        {
            foreach (var one in (IEnumerable<TItem>)collection)
            {
                items.Add(one);
            }
        }
    }

    public object? Fill(object? existing, IReadOnlyList<object?> items, IReadOnlyList<object>? keys)
    {
        var reused = existing is ICollection<TItem> { IsReadOnly: false };
        var target = reused ? (ICollection<TItem>)existing! : new List<TItem>(items.Count);
        target.Clear();
        (target as List<TItem>)?.EnsureCapacity(items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            target.Add((TItem)items[i]!);
        }

        return reused ? existing : create((List<TItem>)target);
    }

    private protected override TList Cast(object? value) => value is TList or null ? (TList)value! : create([.. (IEnumerable<TItem>)value]);
}

internal sealed class DictionaryShape<TDictionary, TKey, TItem>(
    Shape<TKey> key, Shape<TItem> item, bool itemIsNullable, Func<Dictionary<TKey, TItem>, TDictionary> create) : Shape<TDictionary>, ICollectionShape
    where TDictionary : IEnumerable<KeyValuePair<TKey, TItem>>
    where TKey : notnull
{
    public TypedField Item { get; } = TypedField.OfBox(item, itemIsNullable);

    public Shape? Key => key;

    public object CreateBox() => new StrongBox<TItem>();

    public void CopyTo(object? collection, List<object?> items, List<object>? keys)
    {
        foreach (var pair in (IEnumerable<KeyValuePair<TKey, TItem>>?)collection ?? [])
        {
            keys?.Add(pair.Key);
            items.Add(pair.Value);
        }
    }

    public object? Fill(object? existing, IReadOnlyList<object?> items, IReadOnlyList<object>? keys)
    {
        var reused = existing is IDictionary<TKey, TItem> { IsReadOnly: false };
        var target = reused ? (IDictionary<TKey, TItem>)existing! : new Dictionary<TKey, TItem>(items.Count);
        target.Clear();
        for (var i = 0; i < items.Count; i++)
        {
            target[(TKey)keys![i]] = (TItem)items[i]!;
        }

        return reused ? existing : create((Dictionary<TKey, TItem>)target);
    }

    private protected override TDictionary Cast(object? value) =>
        value is TDictionary or null ? (TDictionary)value! : create(new((IEnumerable<KeyValuePair<TKey, TItem>>)value));
}

/// <summary>A member that holds one related object, seen as a collection of at most one.</summary>
internal sealed class SingleAccess : ICollectionAccess
{
    public void CopyTo(object? collection, List<object?> items, List<object>? keys)
    {
        if (collection is not null)
        {
            items.Add(collection);
        }
    }

    public object? Fill(object? existing, IReadOnlyList<object?> items, IReadOnlyList<object>? keys) => items.Count == 0 ? null : items[0];
}
