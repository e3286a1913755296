namespace Portolan.Sql;

/// <summary>Writes the statements of a save. A row's arguments are its values to set, then its values to match.</summary>
internal static class RowWriter
{
    /// <summary>The statement for one row. It has outputs if it hands back the shape's returned columns itself.</summary>
    public static SqlText Translate(WriteShape shape, Dialect dialect)
    {
        var (scope, table, set) = (Begin(shape, dialect, out var row), dialect.TableName(shape.Table), Columns(shape.Set));
        var (operation, text) = shape.Kind switch
        {
            WriteKind.Insert when set.Length == 0 => ("INSERT", $"INSERT INTO {table} {dialect.DefaultRow}"),
            WriteKind.Insert => ("INSERT", $"{InsertInto(shape.Table, set, scope)} VALUES ({Values(set, 0, scope)})"),
            WriteKind.Link => ("INSERT", $"{InsertInto(shape.Table, set, scope)} {dialect.LinkRow(shape, Values(set, 0, scope), $"SELECT 1 FROM {table} WHERE {Match(row, set, 0, scope)}")}"),
            WriteKind.Update => ("UPDATE", $"UPDATE {table} SET {Assignments(shape, scope)} WHERE {Match(row, Columns(shape.Match), set.Length, scope)}"),
            _ => ("DELETE", $"DELETE FROM {table} WHERE {Match(row, Columns(shape.Match), set.Length, scope)}"),
        };
        var returning = shape.Returned.Length == 0 ? "" : dialect.Returning(shape, Returned(shape, row, scope));
        return scope.Finish(text + returning, operation, shape.Table, returning.Length == 0 ? null : Outputs(shape));
    }

    /// <summary>One insert of several rows, whose arguments follow each other.</summary>
    public static SqlText InsertMany(Table table, IReadOnlyList<Column> columns, int rows, Dialect dialect)
    {
        var scope = new SqlScope(dialect);
        var values = Enumerable.Range(0, rows).Select(row => $"({Values(columns, row * columns.Count, scope)})");
        var text = columns.Count == 0
            ? $"INSERT INTO {dialect.TableName(table)} {dialect.DefaultRow}"
            : $"{InsertInto(table, columns, scope)} VALUES {string.Join(", ", values)}";
        return scope.Finish(text, "INSERT", table);
    }

    /// <summary>Reads a written row's returned columns. Its arguments are the row's key, unless <paramref name="where"/> finds the row.</summary>
    public static SqlText ReadBack(WriteShape shape, Dialect dialect, string? where = null)
    {
        var scope = Begin(shape, dialect, out var row);
        var text = $"SELECT {Returned(shape, row, scope)} FROM {dialect.TableName(shape.Table)} WHERE {where ?? Match(row, shape.Table.Key, 0, scope)}";
        return scope.Finish(text, "SELECT", shape.Table, Outputs(shape));
    }

    /// <summary>The value of one of a row's arguments.</summary>
    public static ref readonly Value Argument(WriteBatch batch, int row, int argument) =>
        ref argument < batch.Shape.Set.Length ? ref batch.Set(row, argument) : ref batch.Match(row, argument - batch.Shape.Set.Length);

    /// <summary>All of a row's arguments.</summary>
    public static Value[] Arguments(WriteBatch batch, int row)
    {
        var values = new Value[batch.Shape.Set.Length + batch.Shape.Match.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Argument(batch, row, i);
        }

        return values;
    }

    public static string InsertInto(Table table, IReadOnlyList<Column> columns, SqlScope scope) =>
        $"INSERT INTO {scope.Dialect.TableName(table)} ({scope.Names(columns)}){scope.Dialect.InsertOptions(table, columns)}";

    public static string Values(IReadOnlyList<Column> columns, int firstArgument, SqlScope scope) =>
        string.Join(", ", columns.Select((column, i) => Written(column, firstArgument + i, scope)));

    public static string Match(TableSource row, IReadOnlyList<Column> columns, int firstArgument, SqlScope scope) =>
        scope.Conditions.Write(new Logical(isAnd: true, [.. columns.Select((c, i) => new KeyMatch(row[c], new Argument(firstArgument + i, c.Type)))]));

    public static Column[] Columns(RowColumn[] columns) => Array.ConvertAll(columns, c => c.Column);

    // The table's own name stands for the row, since not every server lets a write have an alias.
    private static SqlScope Begin(WriteShape shape, Dialect dialect, out TableSource row)
    {
        var scope = new SqlScope(dialect);
        scope.Name(row = new TableSource(shape.Table), dialect.Quote(shape.Table.Name));
        return scope;
    }

    private static string Written(Column column, int argument, SqlScope scope) =>
        scope.Dialect.WriteParameter(column, scope.Parameter(new SqlSlot(argument, column.Type) { Target = column }));

    // An update with nothing to set still has to find its row.
    private static string Assignments(WriteShape shape, SqlScope scope) => shape.Set.Length == 0
        ? $"{scope.Name(shape.Match[^1].Column)} = {scope.Name(shape.Match[^1].Column)}"
        : string.Join(", ", shape.Set.Select((c, i) => $"{scope.Name(c.Column)} = {Written(c.Column, i, scope)}"));

    private static string Returned(WriteShape shape, TableSource row, SqlScope scope) =>
        string.Join(", ", shape.Returned.Select(c => scope.Dialect.Output(scope.Scalars.Write(row[c.Column]))));

    private static SqlOutput[] Outputs(WriteShape shape) => Array.ConvertAll(shape.Returned, c => new SqlOutput(c.Column.Type, c.Column.Label, c.Column));
}
