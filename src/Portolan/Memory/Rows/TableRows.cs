using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>The rows of one table in all its indexes. It checks nothing, and only the <see cref="Draft"/> that owns it changes it.</summary>
internal sealed class TableRows
{
    private readonly object _owner;
    private readonly RowTree[] _indexes;
    private long _lastMark;

    public TableRows(TableLayout layout, object owner)
    {
        (Layout, _owner) = (layout, owner);
        _indexes = Array.ConvertAll(layout.Orders, order => new RowTree(order));
    }

    private TableRows(TableRows other, object owner)
    {
        (Layout, _owner, _indexes) = (other.Layout, owner, [.. other._indexes]);
        (Count, LastIdentity, _lastMark) = (other.Count, other.LastIdentity, other._lastMark);
    }

    public TableLayout Layout { get; }

    public int Count { get; private set; }

    /// <summary>The highest value that the identity column has held, so that a deleted row's key is not given out again.</summary>
    public long LastIdentity { get; set; }

    /// <summary>Every row, in key order.</summary>
    public IEnumerable<Value[]> All => _indexes[0].Between(Bound.Start, Bound.End);

    public RowTree this[int index] => _indexes[index];

    public TableRows OwnedBy(object writer) => _owner == writer ? this : new(this, writer);

    /// <summary>Gives a new row its mark, with a note for whoever loads it.</summary>
    public void Stamp(Value[] row, object? note = null) => row[Layout.Mark] = new(ValueKind.Integer, ++_lastMark, 0, note);

    public void Add(Value[] row)
    {
        for (var i = 0; i < _indexes.Length; i++)
        {
            _indexes[i] = _indexes[i].With(row, _owner);
        }

        Count++;
        if (Layout.Identity is { } identity)
        {
            LastIdentity = Math.Max(LastIdentity, row[identity.Ordinal].Integer);
        }
    }

    public void Remove(Value[] row)
    {
        for (var i = 0; i < _indexes.Length; i++)
        {
            _indexes[i] = _indexes[i].Without(row, _owner);
        }

        Count--;
    }

    /// <summary>The unique index in which a row that is not yet here would meet another, and that other row.</summary>
    public (RowOrder Order, Value[] Row)? Collision(Value[] row)
    {
        for (var i = 0; i < _indexes.Length; i++)
        {
            var order = Layout.Orders[i];
            if (order.IsUnique && Find(i, row, order.Declared) is { } other)
            {
                return (order, other);
            }
        }

        return null;
    }

    /// <summary>The first row that starts, in an index, with what another row holds in some columns. Null matches nothing.</summary>
    public Value[]? Find(int index, Value[] row, Column[] columns)
    {
        if (columns is [var only])
        {
            return row[only.Ordinal].IsNull ? null : _indexes[index].Find(row.AsSpan(only.Ordinal, 1));
        }

        var prefix = new Value[columns.Length];
        for (var i = 0; i < prefix.Length; i++)
        {
            if ((prefix[i] = row[columns[i].Ordinal]).IsNull)
            {
                return null;
            }
        }

        return _indexes[index].Find(prefix);
    }
}
