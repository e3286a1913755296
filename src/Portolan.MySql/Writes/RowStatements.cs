namespace Portolan.MySql;

/// <summary>
/// The statements of one batch. A row that hands back values has a statement to itself: neither server promises the order of a
/// longer insert's keys, and on a cluster they do not follow each other.
/// </summary>
internal static class RowStatements
{
    public static IEnumerable<DbWrite> Of(WriteBatch batch, SqlText sql)
    {
        var (shape, writes) = (batch.Shape, DbWrite.ForEachRow(batch, sql));
        return shape switch
        {
            { Kind: WriteKind.Insert, Returned: [] } when batch.Rows.Length > 1 => InsertMany(batch, sql.Dialect),
            { Kind: WriteKind.Insert, Returned: [_, ..] } when sql.Outputs.Length == 0 => ReadBack(batch, writes, sql.Dialect).SelectMany(pair => new[] { pair.Write, pair.Read }),
            { Kind: WriteKind.Update, Returned: [_, ..] } => writes.Concat(ReadBack(batch, writes, sql.Dialect).Select(pair => pair.Read)),
            { Kind: WriteKind.Delete } when SelfReferences.Any(shape.Table) =>
                SelfReferences.Untie(shape.Table, [.. writes.Select(w => Key(shape, w))], sql.Dialect).Concat(writes),
            _ => writes,
        };
    }

    public static bool HasMisfit(WriteBatch batch, MySqlDialect dialect)
    {
        for (var column = 0; column < batch.Shape.Set.Length; column++)
        {
            var form = dialect.Form(batch.Shape.Set[column].Column);
            for (var row = 0; row < batch.Rows.Length; row++)
            {
                if (form.Problem(batch.Set(row, column)) is not null)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static IEnumerable<DbWrite> InsertMany(WriteBatch batch, Dialect dialect)
    {
        var inserts = new ManyRows(batch.Shape.Table, RowWriter.Columns(batch.Shape.Set), dialect);
        return Enumerable.Range(0, batch.Rows.Length).Select(row => inserts.Add(RowWriter.Arguments(batch, row))).ToList().Append(inserts.Flush()).OfType<DbWrite>();
    }

    private static IEnumerable<(DbWrite Write, DbWrite Read)> ReadBack(WriteBatch batch, IEnumerable<DbWrite> writes, Dialect dialect)
    {
        var shape = batch.Shape;
        var generated = Array.Find(shape.Table.Key, key => Position(shape, key) < 0);
        if (generated is { Fill: not ColumnFill.Identity })
        {
            throw new MappingException(
                $"{generated.Label} is a key that the database fills, and MySQL can hand back only an AUTO_INCREMENT one. Give the key a value before saving.");
        }

        var sql = RowWriter.ReadBack(shape, dialect, generated is null ? null : $"{dialect.Quote(generated.Name)} = LAST_INSERT_ID()");
        return writes.Select(write => (write, new DbWrite(sql, generated is null ? Key(shape, write) : [], Accept: write.Accept)));
    }

    private static Value[] Key(WriteShape shape, DbWrite write) => Array.ConvertAll(shape.Table.Key, key => write.Arguments[Position(shape, key)]);

    private static int Position(WriteShape shape, Column column) =>
        Array.FindIndex(shape.Set, c => c.Column == column) is >= 0 and var set ? set
        : Array.FindIndex(shape.Match, c => c.Column == column) is >= 0 and var match ? shape.Set.Length + match
        : -1;
}
