namespace Portolan.MySql;

/// <summary>
/// Writes comparisons so that the column stands bare and its index serves. Where the column's collation calls more texts equal than
/// C# does, the index finds the candidates and an ordinal test sifts them.
/// </summary>
internal sealed class Comparisons(MySqlDialect dialect)
{
    public string Equal(Operand left, Operand right, string symbol)
    {
        var exact = $"{dialect.Exact(left)} {symbol} {dialect.Exact(right)}";
        if (Sides(left, right) is not var (column, form, other))
        {
            return left.UsesStoreCollation || right.UsesStoreCollation ? $"{left.Sql} {symbol} {right.Sql}" : exact;
        }

        var seek = $"{column.Bare} {symbol} {Sought(column, form, other)}";
        return form.IsOrdinal ? seek
            : column.UsesStoreCollation ? seek + Intact(form, other)
            : form.IsIndexed && form.Collation is not null ? $"{seek} AND {dialect.Text.Ordinal(column)} {symbol} {dialect.Text.Ordinal(other)}"
            : exact;
    }

    /// <summary>Any operator but equality.</summary>
    public string Compare(Operand left, Operand right, string symbol)
    {
        if (Sides(left, right) is not var (column, form, other) || !form.SortsAsStored)
        {
            return left.UsesStoreCollation || right.UsesStoreCollation ? $"{left.Sql} {symbol} {right.Sql}" : $"{dialect.Exact(left)} {symbol} {dialect.Exact(right)}";
        }

        return symbol == "<>" && form.LosesCharacters ? $"NOT ({Equal(left, right, "=")})"
            : column == left ? $"{column.Bare} {symbol} {Sought(column, form, other)}"
            : $"{Sought(column, form, other)} {symbol} {column.Bare}";
    }

    public string KeyMatch(Operand left, Operand right)
    {
        if (Sides(left, right) is not var (column, form, other))
        {
            return $"{left.Sql} = {right.Sql}";
        }

        return other.Column is { } second && dialect.Form(second) is var beside && beside.Collation == form.Collation && beside.Store("") == form.Store("")
            ? $"{left.Bare} = {right.Bare}"
            : $"{column.Bare} = {form.Seek(other.Sql)}{Intact(form, other)}";
    }

    /// <summary>Whether the value is one of some constants, which <paramref name="items"/> lists as a column seeks them, or as they are for null.</summary>
    public string In(Operand value, Func<Column?, string> items)
    {
        if (value.Column is not { } column)
        {
            return $"{dialect.Exact(value)} IN ({items(null)})";
        }

        // A list of plain texts takes the column's collation by itself, so long as the column can hold them all.
        var form = dialect.Form(column);
        string Seek() => $"{value.Bare} IN ({items(form.LosesCharacters || value.Kind != ValueKind.Text ? column : null)})";
        return form.IsOrdinal || value.UsesStoreCollation ? Seek()
            : form.IsIndexed && form.Collation is not null ? $"{Seek()} AND {dialect.Exact(value)} IN ({items(null)})"
            : $"{dialect.Exact(value)} IN ({items(null)})";
    }

    // Of two columns, the one with the store's collation decides, and then the key that the other refers to.
    private static int Rank(Operand value) => value.Column is not { } column ? 0 : 1 + (column.UsesStoreCollation ? 2 : 0) + (column.Table.Key is [var key] && key == column ? 1 : 0);

    // The side that is a column, and the other. A collation that a nested query passes on has no column to stand for it.
    private (Operand Column, ColumnForm Form, Operand Other)? Sides(Operand left, Operand right)
    {
        var (column, other) = Rank(right) > Rank(left) ? (right, left) : (left, right);
        return column.Column is { } stored && (column.UsesStoreCollation || !other.UsesStoreCollation) ? (column, dialect.Form(stored), other) : null;
    }

    private string Sought(Operand column, ColumnForm form, Operand other) =>
        form.Seek(column.Kind == ValueKind.Text && form.IsOrdinal && !column.UsesStoreCollation && !other.IsConstant ? dialect.Exact(other) : other.Sql);

    // A character that the column cannot hold must not match a question mark.
    private string Intact(ColumnForm form, Operand other) => form.LosesCharacters
        ? $" AND CONVERT(CONVERT({other.Sql} USING {form.CharacterSet}) USING utf8mb4) <=> {dialect.Text.Ordinal(other)}"
        : "";
}
