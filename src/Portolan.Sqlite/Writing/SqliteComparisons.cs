namespace Portolan.Sqlite;

/// <summary>
/// Writes tests. Where the exact test hides a column from its index, a looser one on the bare column comes first: the index
/// finds the candidates, and the exact test picks among them.
/// </summary>
internal sealed class SqliteComparisons(SqliteDialect dialect)
{
    private ColumnForms Forms => dialect.Forms;

    /// <summary>A wide decimal's whole part, which plain SQLite can index and which never disagrees with the exact order.</summary>
    public static string Whole(string sql) => $"CAST({sql} AS INTEGER)";

    /// <summary>It is a column of decimals that SQLite itself compares right.</summary>
    public bool IsNumberColumn(Operand value) => value.Column is { } column && Forms.Of(column) is ColumnForm.DecimalNumber or ColumnForm.DecimalReal;

    /// <summary>A column passes its collation on through nested queries, and through no function or operator.</summary>
    public bool MayHaveCollation(Operand value) =>
        value.Column is { } column ? Forms.Collation(column) != "BINARY" : value.Node is OutputRef or Subquery or Aggregate or ColumnRef;

    public string Compare(ComparisonOperator op, Operand left, Operand right)
    {
        if (left.Column is null && right.Column is not null)
        {
            return Compare(Mirror(op), right, left);
        }

        var (symbol, isOrder) = (SqliteDialect.Operator(op), op is not (ComparisonOperator.Equal or ComparisonOperator.NotEqual));
        if (IsNumberColumn(left) && (IsNumberColumn(right) || right.Column is null))
        {
            var bound = !isOrder ? "number" : op is ComparisonOperator.Less or ComparisonOperator.GreaterOrEqual ? "above" : "below";
            return $"{left.Sql} {symbol} {(IsNumberColumn(right) ? right.Sql : $"portolan_{bound}({right.Sql})")}";
        }

        var exact = left.UsesStoreCollation || right.UsesStoreCollation ? $"{left.Sql} {symbol} {right.Sql}"
            : isOrder && left.Kind == ValueKind.Text ? $"{dialect.SortKey(left)} {symbol} {dialect.Exact(right)}"
            : $"{dialect.Exact(left)} {symbol} {dialect.Exact(right)}";
        return op != ComparisonOperator.NotEqual && Narrowing(op, left, right) is { } loose ? $"{loose} AND {exact}" : exact;
    }

    public string KeyMatch(Operand left, Operand right)
    {
        if (left.Column is not { } column)
        {
            return right.Column is null ? Compare(ComparisonOperator.Equal, left, right) : KeyMatch(right, left);
        }

        if (left.Kind == ValueKind.Text)
        {
            // A foreign key is checked under the collation of the key that it refers to.
            var collation = Forms.Collation(ColumnForms.Root(column));
            var differs = collation != Forms.Collation(column) && collation is "BINARY" or "NOCASE" or "RTRIM";
            return Forms.Of(column) == ColumnForm.Loose && right.Column is null
                ? Compare(ComparisonOperator.Equal, left, right)
                : $"{left.Bare}{(differs ? $" COLLATE {collation}" : "")} = {right.Bare}";
        }

        return right.Column is { } other && Forms.Of(other) == Forms.Of(column) ? $"{left.Bare} = {right.Bare}" : Compare(ComparisonOperator.Equal, left, right);
    }

    /// <summary>Whether the value is among some items. <paramref name="items"/> writes them, each in a given spelling.</summary>
    public string In(Operand value, Func<Func<string, string>, IEnumerable<string>> items, string separator)
    {
        string Test(string term, params Func<string, string>[] spellings) => $"{term} IN ({string.Join(separator, spellings.SelectMany(items))})";

        if (IsNumberColumn(value))
        {
            return Test(value.Sql, static item => $"portolan_number({item})");
        }

        var exact = Test(dialect.Exact(value), item => value.Kind == ValueKind.Decimal ? $"portolan_decimal({item})" : item);
        return Candidates(value) is var (term, spellings) ? $"{Test(term, spellings)} AND {exact}" : exact;
    }

    public string TextMatch(TextMatchKind kind, Operand text, Operand part) => kind switch
    {
        TextMatchKind.Contains => $"instr({text.Sql}, {part.Sql}) > 0",

        // No UTF-8 text holds the byte FF, so the range is exactly the texts with this start.
        TextMatchKind.StartsWith when part.IsConstant && dialect.Live.Encoding is null && text.Column is { } column && Forms.Traits(column).IsIndexed
            && Forms.Of(column) == ColumnForm.Plain && !MayHaveCollation(text) => $"{text.Sql} >= {part.Sql} AND {text.Sql} < {part.Sql} || x'ff'",
        TextMatchKind.StartsWith => $"instr({text.Sql}, {part.Sql}) = 1",
        TextMatchKind.EndsWith => $"substr({text.Sql}, -length({part.Sql}), length({part.Sql})) = {part.Sql} COLLATE BINARY",
        _ => $"portolan_like({text.Sql}, {part.Sql})",
    };

    private static ComparisonOperator Mirror(ComparisonOperator op) => op switch
    {
        ComparisonOperator.Less => ComparisonOperator.Greater,
        ComparisonOperator.LessOrEqual => ComparisonOperator.GreaterOrEqual,
        ComparisonOperator.Greater => ComparisonOperator.Less,
        ComparisonOperator.GreaterOrEqual => ComparisonOperator.LessOrEqual,
        _ => op,
    };

    // A test that an index serves, and that every row of the exact test passes.
    private string? Narrowing(ComparisonOperator op, Operand left, Operand right)
    {
        if (op == ComparisonOperator.Equal && Candidates(left) is var (term, spellings))
        {
            return spellings is [var only] ? $"{term} = {only(right.Sql)}" : $"{term} IN ({string.Join(", ", spellings.Select(spell => spell(right.Sql)))})";
        }

        if (left.Column is not { } column || Forms.Traits(column) is not { IsIndexed: true } traits || right.Column is not null)
        {
            return null;
        }

        var (hasFloor, hasCeiling) = (op is not (ComparisonOperator.Less or ComparisonOperator.LessOrEqual), op is not (ComparisonOperator.Greater or ComparisonOperator.GreaterOrEqual));
        if (traits.HasWholeIndex)
        {
            return $"{Whole(left.Bare)} {(hasFloor ? ">=" : "<=")} {Whole($"portolan_mixed({right.Sql})")}";
        }

        if (Forms.Of(column) != ColumnForm.AnyTime || left.Kind == ValueKind.Time)
        {
            return null;
        }

        // Every spelling starts with its date, which a zone moves by a day at most. Numbers sort before all text.
        var floor = $"{left.Bare} >= date(substr({right.Sql}, 1, 10), '-1 day')";
        var ceiling = $"{left.Bare} < coalesce(date(substr({right.Sql}, 1, 10), '+2 days'), 'A')";
        var range = !hasFloor ? ceiling : hasCeiling ? $"{floor} AND {ceiling}" : $"unlikely({floor})";
        return hasFloor && Forms.AffinityOf(column) != Affinity.Text ? $"({range} OR unlikely({left.Bare} < ''))" : range;
    }

    // What an index holds for a column whose exact test cannot use it, and each way in which it may hold a value.
    private (string Term, Func<string, string>[] Spellings)? Candidates(Operand value)
    {
        if (value.Column is not { } column || Forms.Traits(column) is not { IsIndexed: true } traits)
        {
            return null;
        }

        return (value.Kind, Forms.Of(column)) switch
        {
            (ValueKind.Decimal, _) when traits.HasWholeIndex => (Whole(value.Bare), [static v => Whole($"portolan_mixed({v})")]),
            (_, ColumnForm.DecimalMixed) when column.Table.Key.Contains(column) => (value.Bare, [static v => $"portolan_mixed({v})"]),
            (ValueKind.Text, ColumnForm.Plain) when traits.IndexCollation is { } collation && !value.UsesStoreCollation => ($"{value.Bare} COLLATE {collation}", [static v => v]),
            (ValueKind.Text, ColumnForm.Loose or ColumnForm.NumericText) => (value.Bare, [static v => v, static v => $"CAST({v} AS NUMERIC)"]),
            (ValueKind.Integer, ColumnForm.Loose) => (value.Bare, [static v => v, static v => $"CAST({v} AS TEXT)"]),
            (ValueKind.Guid, not ColumnForm.Plain) => (value.Bare, [static v => $"upper({v})", static v => $"lower({v})", static v => $"portolan_bytes({v})"]),
            _ => null,
        };
    }
}
