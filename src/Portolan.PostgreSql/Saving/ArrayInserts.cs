namespace Portolan.PostgreSql;

/// <summary>Inserts the rows of a batch with one statement, which takes an array for each column.</summary>
internal static class ArrayInserts
{
    // Below this, a statement for each row is as quick.
    private const int FewestRows = 4;
    private const int MostRows = 10_000;

    // Far below the gigabyte that one message may hold.
    private const int MostBytes = 16 << 20;

    /// <summary>
    /// PostgreSQL does not promise the order of RETURNING, so rows that hand something back go together only if that is a key
    /// which can be drawn beforehand, beside the row's number.
    /// </summary>
    public static bool Suits(WriteBatch batch, Dialect dialect) =>
        batch is { Shape: { Kind: WriteKind.Insert, Set.Length: > 0 }, Rows.Length: >= FewestRows }
        && (batch.Shape.Returned is [] || (batch.Shape.Returned is [var key] && ColumnFacts.Of(dialect.Live.Find(key.Column)) is { Sequence.MayDraw: true, InsertsAsGiven: true }));

    public static IEnumerable<DbWrite> Of(WriteBatch batch, SqlText oneRow)
    {
        var sql = (SqlText)(oneRow.Prepared ??= Translate(batch.Shape, oneRow.Dialect));
        for (var next = 0; next < batch.Rows.Length;)
        {
            var (first, count) = (next, Fitting(batch, next));
            var columns = new Value[batch.Shape.Set.Length];
            for (var column = 0; column < columns.Length; column++)
            {
                var values = new Value[count];
                for (var row = 0; row < count; row++)
                {
                    values[row] = batch.Set(first + row, column);
                }

                columns[column] = Value.OfList(values);
            }

            yield return new DbWrite(sql, columns, Accept: numbered => batch.Return(first + (int)numbered[0].Integer - 1, 0, numbered[1]));
            next += count;
        }
    }

    private static int Fitting(WriteBatch batch, int first)
    {
        var (count, bytes) = (0, 0L);
        for (; first + count < batch.Rows.Length && count < MostRows && bytes < MostBytes; count++)
        {
            for (var column = 0; column < batch.Shape.Set.Length; column++)
            {
                bytes += batch.Set(first + count, column).Reference switch { string text => text.Length, byte[] binary => binary.Length, _ => 0 };
            }
        }

        return count;
    }

    private static SqlText Translate(WriteShape shape, Dialect dialect)
    {
        var (scope, set) = (new SqlScope(dialect), RowWriter.Columns(shape.Set));
        var arrays = string.Join(", ", set.Select((c, i) => scope.Parameter(new SqlSlot(i, c.Type) { IsList = true, Target = c })));
        var names = string.Join(", ", set.Select((_, i) => $"c{i}"));
        var values = string.Join(", ", set.Select((c, i) => dialect.WriteParameter(c, $"r.c{i}")));
        if (shape.Returned is not [{ Column: var key }])
        {
            return scope.Finish($"{RowWriter.InsertInto(shape.Table, set, scope)} SELECT {values} FROM unnest({arrays}) AS r({names})", "INSERT", shape.Table);
        }

        var sequence = ColumnFacts.Of(dialect.Live.Find(key))!.Sequence!;
        return scope.Finish(
            $"WITH r AS (SELECT nextval({sequence.Sql}) AS id, * FROM unnest({arrays}) WITH ORDINALITY AS u({names}, n) ORDER BY n), "
            + $"i AS ({RowWriter.InsertInto(shape.Table, [key, .. set], scope)} SELECT r.id, {values} FROM r) SELECT n, id FROM r",
            "INSERT",
            shape.Table,
            [new(StoreType.Int64, "the row's number"), new(key.Type, key.Label, key)]);
    }
}
