namespace Portolan.MySql;

/// <summary>
/// Deletes from a table that refers to itself. InnoDB checks a foreign key at each row and not at the statement's end, so it
/// refuses a row that a doomed one still refers to, even if that is the row itself. Such references are cleared first.
/// </summary>
internal static class SelfReferences
{
    public static bool Any(Table table) => table.ForeignKeys.Exists(key => key.Target == table);

    /// <summary>Locks and reads the keys of the rows to delete, highest first, since a required reference most often leads to an older row.</summary>
    public static Select Doomed(DeleteRows delete)
    {
        Scalar[] key = [.. delete.Table.Key.Select(c => delete.Target[c])];
        return (Select)(delete.Translation ??= new Select
        {
            From = delete.Target,
            Where = delete.Where,
            Outputs = key,
            OrderBy = [.. key.Select(k => new Ordering(k, IsDescending: true))],
            Lock = RowLock.Wait,
        });
    }

    public static List<DbWrite> Delete(Table table, List<Value[]> keys, Dialect dialect)
    {
        var delete = RowWriter.Translate(new WriteShape(WriteKind.Delete, table, [], [.. table.Key.Select((c, i) => new RowColumn(c, i))], []), dialect);
        return [.. Clear(table, keys, dialect, ownOnly: false), .. keys.Select(key => new DbWrite(delete, key))];
    }

    /// <summary>Clears the references that rows have to themselves. A save has ordered or cleared the others.</summary>
    public static IEnumerable<DbWrite> Untie(Table table, List<Value[]> keys, Dialect dialect) => Clear(table, keys, dialect, ownOnly: true);

    private static IEnumerable<DbWrite> Clear(Table table, List<Value[]> keys, Dialect dialect, bool ownOnly)
    {
        foreach (var reference in table.ForeignKeys.Where(k => k.Target == table))
        {
            if (Array.Find(reference.Columns, c => c.IsNullable) is not { } optional)
            {
                continue;
            }

            var row = new TableSource(table);
            Scalar[] refers = ownOnly ? [.. reference.Columns.Select((c, i) => new KeyMatch(row[c], row[table.Key[i]]))] : [new Not(new IsNull(row[optional]))];
            var where = Condition.All([.. table.Key.Select((c, i) => new KeyMatch(row[c], new Argument(i, c.Type))), .. refers]);
            var sql = SetWriteWriter.Translate(new UpdateRows(row, [(optional, new Literal(Value.Null, optional.Type))], where), dialect);
            foreach (var key in keys)
            {
                yield return new DbWrite(sql, key);
            }
        }
    }
}
