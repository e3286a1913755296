namespace Portolan.MySql;

/// <summary>Gathers rows into inserts of many. <c>LOAD DATA LOCAL</c> is faster, but it turns duplicate keys and bad values into warnings.</summary>
internal sealed class ManyRows(Table table, IReadOnlyList<Column> columns, Dialect dialect)
{
    private const int MaxRows = 500;

    private readonly long _maxBytes = Math.Min(Packet.Bytes, ((MySqlDialect)dialect).Server.MaxPacket / 4);
    private readonly int _maxRows = columns.Count == 0 ? 1 : MaxRows;
    private readonly List<Value> _values = [];
    private (int Rows, SqlText? Sql) _last;
    private int _rows;
    private long _bytes;

    /// <summary>Takes a row, and gives the insert of those before it if there was no room.</summary>
    public DbWrite? Add(ReadOnlySpan<Value> row)
    {
        var bytes = 0L;
        foreach (ref readonly var value in row)
        {
            bytes += Parameters.MostBytes(value);
        }

        var full = _rows == _maxRows || _bytes + bytes > _maxBytes ? Flush() : null;
        _values.AddRange(row);
        (_rows, _bytes) = (_rows + 1, _bytes + bytes);
        return full;
    }

    /// <summary>The insert of the rows that are waiting, if any are.</summary>
    public DbWrite? Flush()
    {
        if (_rows == 0)
        {
            return null;
        }

        if (_last.Rows != _rows)
        {
            _last = (_rows, RowWriter.InsertMany(table, columns, _rows, dialect));
        }

        var write = new DbWrite(_last.Sql!, [.. _values]);
        _values.Clear();
        (_rows, _bytes) = (0, 0);
        return write;
    }
}
