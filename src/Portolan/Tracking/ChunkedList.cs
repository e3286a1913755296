using System.Collections;

namespace Portolan.Tracking;

/// <summary>A list that grows without copying. Doubling one array would allocate twice its final size, much of it as large objects.</summary>
internal sealed class ChunkedList<T> : IReadOnlyList<T>
{
    private const int Shift = 7, ChunkSize = 1 << Shift;

    private T[] _first = [];
    private List<T[]>? _later;

    public int Count { get; private set; }

    public T this[int index] => At(index);

    public void Add(T item)
    {
        if (Count == _first.Length && Count < ChunkSize)
        {
            Array.Resize(ref _first, Math.Max(2, Count * 4));
        }
        else if (Count >> Shift > (_later?.Count ?? 0))
        {
            (_later ??= []).Add(new T[ChunkSize]);
        }

        At(Count++) = item;
    }

    public void ForEach(Action<T> action)
    {
        for (var i = 0; i < Count; i++)
        {
            action(At(i));
        }
    }

    public void RemoveAll(Predicate<T> match)
    {
        var kept = 0;
        for (var i = 0; i < Count; i++)
        {
            var item = At(i);
            At(i) = default!;
            if (!match(item))
            {
                At(kept++) = item;
            }
        }

        Count = kept;
    }

    public IEnumerator<T> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
        {
            yield return At(i);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ref T At(int index) => ref (index < ChunkSize ? _first : _later![(index >> Shift) - 1])[index & (ChunkSize - 1)];
}
