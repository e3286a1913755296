namespace Portolan.PostgreSql;

/// <summary>Writes comparisons that are exact, and that an index on the stored column can still serve.</summary>
internal sealed class Comparisons(PostgreSqlDialect dialect)
{
    /// <summary>A text in a collation that sorts by code point.</summary>
    public string Ordinal(Operand text) => Form(text) is { SortsOrdinally: true } ? text.Sql : TextSql.InC(text.Sql);

    /// <summary>A text that opted out of ordinal rules, with its own type and collation.</summary>
    public string Collated(Operand text) => Form(text) is { Facts.CollationSql: not null } ? text.Bare : text.Sql;

    public string Compare(Operand left, string symbol, Operand right)
    {
        if (left.Kind != ValueKind.Text)
        {
            return Form(left) is { KeepsOrder: true } own ? $"{left.Bare} {symbol} {Stored(right, own)}"
                : Form(right) is { KeepsOrder: true } other ? $"{Stored(left, other)} {symbol} {right.Bare}"
                : right.Column is not null && left.Column is null ? $"{DateSql.Zoned(left, right.Type.Store)} {symbol} {right.Sql}"
                : $"{left.Sql} {symbol} {DateSql.Zoned(right, left.Type.Store)}";
        }

        if (left.UsesStoreCollation || right.UsesStoreCollation)
        {
            return $"{CollatedAs(left, right)} {symbol} {CollatedAs(right, left)}";
        }

        // One side's collation decides, unless the other has one of its own.
        var (main, beside) = left.Column is null && right.Column is not null ? (right, left) : (left, right);
        var form = beside.IsConstant || Form(beside)?.Live?.Collation == Form(main)?.Live?.Collation && beside.Column is not null ? Form(main) : null;
        var isEquality = symbol is "=" or "<>";
        var test = (isEquality ? form?.EqualsOrdinally : form?.SortsOrdinally) == true
            ? $"{left.Sql} {symbol} {right.Sql}"
            : left.IsConstant ? $"{left.Sql} {symbol} {TextSql.InC(right.Sql)}" : $"{TextSql.InC(left.Sql)} {symbol} {right.Sql}";
        return symbol == "=" && beside.IsConstant && form is { EqualsOrdinally: false } && form.Seek(beside.Sql) is { } seek ? $"{main.Bare} = {seek} AND {test}" : test;
    }

    /// <summary>Equality as a foreign key's constraint has it: by the key's own type and collation.</summary>
    public string KeyMatch(Operand left, Operand right)
    {
        if (left.Kind != ValueKind.Text)
        {
            return Compare(left, "=", right);
        }

        var (key, other) = right.Column is { } column && (left.Column is null || column.Table.Key.Contains(column)) ? (right, left) : (left, right);
        if (Form(key) is not { } form)
        {
            return $"{left.Sql} = {right.Sql}";
        }

        var value = Form(other)?.Facts?.TypeName == form.Facts?.TypeName && other.Column is not null ? other.Bare : form.Seek(other.Sql);
        var collation = other.Column is not null && form.Facts?.CollationSql is { } own && own != Form(other)?.Facts?.CollationSql ? $" COLLATE {own}" : "";
        return value is null ? $"{TextSql.InC(key.Sql)} = {other.Sql}" : $"{key.Bare} = {value}{collation}";
    }

    public string InList(Operand value, string list)
    {
        var form = Form(value);
        if (form is { KeepsOrder: true })
        {
            return Among(value.Bare, list, form.Write("l.v"));
        }

        if (value.Kind != ValueKind.Text || form is { EqualsOrdinally: true })
        {
            return Among(value.Sql, list);
        }

        var seek = form?.Seek("l.v") is { } item ? Among(value.Bare, list, item) : null;
        return value.UsesStoreCollation ? (Collated(value) == value.Sql ? Among(value.Sql, list) : seek ?? Among(value.Sql, list))
            : $"{(seek is null ? "" : $"{seek} AND ")}{Among(TextSql.InC(value.Sql), list)}";
    }

    public ColumnForm? Form(Operand value) => value.Column is { } column ? dialect.Form(column) : null;

    private string Among(string value, string list, string item = "l.v") =>
        dialect.JoinsLists ? $"{value} IN (SELECT {item} FROM unnest({list}) AS l(v))"
        : item == "l.v" ? $"{value} = ANY ({list})"
        : $"{value} = ANY (ARRAY(SELECT {item} FROM unnest({list}) AS l(v)))";

    private string Stored(Operand value, ColumnForm form) =>
        Form(value) is { KeepsOrder: true } own && own.Facts?.TypeName == form.Facts?.TypeName ? value.Bare : form.Write(DateSql.Zoned(value, form.Column.Type.Store));

    // Beside citext or char(n), a plain text would have both compared as plain texts.
    private string CollatedAs(Operand value, Operand other) =>
        value.UsesStoreCollation ? Collated(value) : Form(other) is { Facts.CollationSql: not null } form ? form.Write(value.Sql) : value.Sql;
}
