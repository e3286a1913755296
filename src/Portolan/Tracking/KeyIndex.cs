using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>Entries by stored key. The chains run through the entries and the keys stay in their snapshots, so a row costs one bucket.</summary>
internal struct KeyIndex
{
    private Entry?[]? _buckets;
    private int _count;

    public readonly Entry? Find(in Value key)
    {
        for (var entry = _buckets?[BucketOf(key, _buckets.Length)]; entry is not null; entry = entry.NextInBucket)
        {
            if (entry.Key == key)
            {
                return entry;
            }
        }

        return null;
    }

    public void Add(Entry entry, in Value key)
    {
        if (_count++ == (_buckets?.Length ?? 0))
        {
            Grow();
        }

        Link(_buckets!, entry, key);
    }

    public void Remove(Entry entry)
    {
        ref var head = ref _buckets![BucketOf(entry.Key, _buckets.Length)];
        if (head == entry)
        {
            head = entry.NextInBucket;
        }
        else
        {
            var previous = head!;
            while (previous.NextInBucket != entry)
            {
                previous = previous.NextInBucket!;
            }

            previous.NextInBucket = entry.NextInBucket;
        }

        entry.NextInBucket = null;
        _count--;
    }

    // Keys that count up stay neighbours, and the high bits spread those that step by a power of two.
    private static int BucketOf(in Value key, int length)
    {
        var hash = (uint)key.GetHashCode();
        return (int)(hash + (((hash >> 8) * 0x9E3779B1u) >> 8)) & (length - 1);
    }

    private static void Link(Entry?[] buckets, Entry entry, in Value key)
    {
        var bucket = BucketOf(key, buckets.Length);
        entry.NextInBucket = buckets[bucket];
        buckets[bucket] = entry;
    }

    private void Grow()
    {
        var old = _buckets ?? [];
        _buckets = new Entry?[Math.Max(4, old.Length * 4)];
        foreach (var head in old)
        {
            for (var entry = head; entry is not null;)
            {
                var next = entry.NextInBucket;
                Link(_buckets, entry, entry.Key);
                entry = next;
            }
        }
    }
}
