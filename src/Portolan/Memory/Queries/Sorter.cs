using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>A stable sort of a query's rows, which holds little more than the page that is wanted.</summary>
internal sealed class Sorter((Evaluator Term, bool IsDescending)[] terms) : IComparer<Value[]>
{
    private const int Slack = 256;

    /// <summary>The first <paramref name="wanted"/> rows, or more. The frame must stand at each row as it arrives.</summary>
    public IEnumerable<Value[]> Sort(IEnumerable<Value[]> rows, Frame frame, long wanted)
    {
        // An entry is the sort terms, the order of arrival, and the row.
        List<Value[]> entries = [];
        Value[]? worst = null;
        var keys = new Value[terms.Length + 1];
        var arrival = 0L;
        foreach (var row in rows)
        {
            for (var i = 0; i < terms.Length; i++)
            {
                keys[i] = terms[i].Term(frame);
            }

            keys[^1] = Value.Of(arrival++);
            if (worst is not null && Compare(keys, worst) > 0)
            {
                continue;
            }

            entries.Add([.. keys, .. row]);
            if (entries.Count > (2 * wanted) + Slack)
            {
                entries.Sort(this);
                entries.RemoveRange((int)wanted, entries.Count - (int)wanted);
                worst = entries[^1];
            }
        }

        entries.Sort(this);
        foreach (var entry in entries)
        {
            yield return entry[keys.Length..];
        }
    }

    public int Compare(Value[]? x, Value[]? y)
    {
        for (var i = 0; i < terms.Length; i++)
        {
            if (ValueOrder.Compare(x![i], y![i]) is not 0 and var order)
            {
                return terms[i].IsDescending ? -order : order;
            }
        }

        return x![terms.Length].Integer.CompareTo(y![terms.Length].Integer);
    }
}
