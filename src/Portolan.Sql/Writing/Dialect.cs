using System.Globalization;

namespace Portolan.Sql;

/// <summary>
/// What differs between servers. One object stands for one reading of the live schema, so it can fit SQL to each column's real
/// type and collation. A test that it writes is plain SQL, null when an operand is: the writers make it two-valued where that
/// matters. A test may hold a bare AND, but an OR needs parentheses, as does every scalar that is not a single term.
/// </summary>
internal abstract class Dialect(LiveSchema live)
{
    public LiveSchema Live { get; } = live;

    public abstract SchemaWriter Schema { get; }

    /// <summary>How the server quotes, for reading SQL that others wrote.</summary>
    public virtual SqlSyntax Syntax => SqlSyntax.Standard;

    public virtual int MaxParameters => ushort.MaxValue;

    /// <summary>What follows the table in an insert with no columns.</summary>
    public virtual string DefaultRow => "DEFAULT VALUES";

    /// <summary>The limit that stands for none, where an offset needs one.</summary>
    public virtual string? NoLimit => null;

    /// <summary>A name in the quotes of standard SQL.</summary>
    public static string QuoteName(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public virtual string Quote(string name) => QuoteName(name);

    public virtual string TableName(string? schema, string name) => schema is null ? Quote(name) : $"{Quote(schema)}.{Quote(name)}";

    public string TableName(Table table) => TableName(table.Schema, table.Name);

    /// <summary>The marker of the parameter with this number, from 1.</summary>
    public abstract string Parameter(int number, SqlSlot slot);

    public abstract string Literal(in Value value, ColumnType type);

    /// <summary>A stored column in the form that its type is computed in.</summary>
    public virtual string Read(Column column, string stored) => stored;

    /// <summary>Whether a computed column is worked out by each query, in place of being read.</summary>
    public virtual bool Inlines(Column column) => false;

    /// <summary>A value of the statement's result, as the driver reads it best.</summary>
    public virtual string Output(Operand value) => value.Sql;

    /// <summary>A value as it is written to a column. It fails the statement if it does not fit.</summary>
    public virtual string Write(Column column, Operand value) => value.Sql;

    /// <summary>A parameter, whose value is checked already, as it is written to a column.</summary>
    public virtual string WriteParameter(Column column, string parameter) => parameter;

    /// <summary>The value, such that grouping and DISTINCT tell apart exactly what C# does.</summary>
    public virtual string Exact(Operand value) => value.Sql;

    /// <summary>One of the alternatives that make a value of this type. Texts of different collations cannot meet until they are given the same.</summary>
    public virtual string Branch(Operand value, ColumnType type) => value.Kind == ValueKind.Text ? Exact(value) : value.Sql;

    /// <summary>What sorts as <see cref="ValueOrder"/> does.</summary>
    public virtual string SortKey(Operand value) => Exact(value);

    /// <summary>A coarser sort key that an index holds, to go before the exact one.</summary>
    public virtual string? LeadingSortKey(Operand value) => null;

    /// <summary>A key of a grouped or distinct read, which is its output and sort too: the value itself, told apart and sorted exactly.</summary>
    public virtual string GroupKey(Operand value) => SortKey(value);

    /// <summary>A group's key inside a larger expression, such as the filter on groups.</summary>
    public virtual string GroupedValue(string key) => key;

    /// <summary>An argument or literal as a LIMIT or OFFSET.</summary>
    public virtual string RowCount(Operand count) => count.Sql;

    /// <summary>What puts nulls first, or last when descending. Only nullable terms get it.</summary>
    public virtual string NullOrder(bool descending) => "";

    public virtual string Compare(ComparisonOperator op, Operand left, Operand right) =>
        op is ComparisonOperator.Equal or ComparisonOperator.NotEqual
            ? $"{Exact(left)} {Symbol(op)} {Exact(right)}"
            : $"{SortKey(left)} {Symbol(op)} {SortKey(right)}";

    /// <summary>Equality where both sides may be null, in a form that an index serves.</summary>
    public virtual string EqualOrBothNull(Operand left, Operand right) =>
        $"({Compare(ComparisonOperator.Equal, left, right)} OR {left.Bare} IS NULL AND {right.Bare} IS NULL)";

    public virtual string KeyMatch(Operand left, Operand right) => $"{left.Bare} = {right.Bare}";

    /// <summary>Whether the value equals one of some constants, none of them null. Null to have them compared one by one.</summary>
    public virtual string? InValues(Operand value, IReadOnlyList<Operand> constants) =>
        value.Kind == ValueKind.Integer ? $"{value.Sql} IN ({string.Join(", ", constants.Select(c => c.Sql))})" : null;

    public abstract string InList(Operand value, int argument, SqlScope scope);

    /// <summary>Whether a query gives a row equal to the values. Its outputs are written by <see cref="Exact"/>.</summary>
    public virtual string InQuery(IReadOnlyList<Operand> values, Select query, SqlScope scope) =>
        $"({string.Join(", ", values.Select(v => v.Sql))}) IN ({scope.Selects.Write(query, Exact)})";

    /// <summary>A list's items as a source, with its alias and the columns <c>c0</c>, <c>c1</c> and so on.</summary>
    public abstract string ListSource(ListSource source, string alias, SqlScope scope);

    public abstract string TextMatch(TextMatchKind kind, Operand text, Operand part);

    public abstract string Arithmetic(Arithmetic node, Operand left, Operand right);

    public abstract string Cast(Operand value, ColumnType type);

    public abstract string Call(Call node, IReadOnlyList<Operand> operands);

    public virtual string Aggregate(Aggregate node, Operand? operand)
    {
        if (operand is not { } value)
        {
            return "count(*)";
        }

        var argument = node.IsDistinct ? $"DISTINCT {Exact(value)}" : value.Sql;
        return node.Kind switch
        {
            AggregateKind.Count => $"count({argument})",
            AggregateKind.Sum => $"coalesce(sum({argument}), 0)",
            AggregateKind.Min => $"min({SortKey(value)})",
            AggregateKind.Max => $"max({SortKey(value)})",
            _ => $"avg({argument})",
        };
    }

    /// <summary>The clause that locks the rows of the source with this alias, with a space before it.</summary>
    public virtual string Lock(RowLock mode, string alias) =>
        $" FOR UPDATE OF {alias}{mode switch { RowLock.NoWait => " NOWAIT", RowLock.SkipLocked => " SKIP LOCKED", _ => "" }}";

    /// <summary>A table that a locking read joins, and whose rows it must not lock.</summary>
    public virtual string Unlocked(Table table) => TableName(table);

    /// <summary>A set-based update. <paramref name="where"/> is empty or a whole clause with a space before it.</summary>
    public virtual string Update(UpdateRows write, string assignments, string where, SqlScope scope) =>
        $"UPDATE {TableName(write.Table)} AS {scope.Alias(write.Target)} SET {assignments}{where}";

    public virtual string Delete(DeleteRows write, string where, SqlScope scope) =>
        $"DELETE FROM {TableName(write.Table)} AS {scope.Alias(write.Target)}{where}";

    /// <summary>What stands between an insert's columns and its rows, with a space before it.</summary>
    public virtual string InsertOptions(Table table, IReadOnlyList<Column> columns) => "";

    /// <summary>The clause that hands back a written row's values, with a space before it; empty if a second statement must read them.</summary>
    public virtual string Returning(WriteShape shape, string outputs) => $" RETURNING {outputs}";

    /// <summary>A column as a unique index holds it, for ON CONFLICT.</summary>
    public virtual string ConflictTerm(Column column) => Quote(column.Name);

    /// <summary>What follows an insert's columns to add a link row, unless the query <paramref name="existing"/> finds it.</summary>
    public virtual string LinkRow(WriteShape shape, string values, string existing) => $"SELECT {values} WHERE NOT EXISTS ({existing})";

    /// <summary>What fills a hole in the user's own SQL. The values that it needs join <paramref name="arguments"/>.</summary>
    public virtual string NativeArgument(Value value, ColumnType type, List<Value> arguments, SqlScope scope)
    {
        if (value.Kind == ValueKind.List)
        {
            // An empty query is false under IN and true under NOT IN, which NULL is not.
            return value.List.Length == 0
                ? $"SELECT {NativeArgument(Value.Null, type, arguments, scope)} WHERE 1 = 0"
                : string.Join(", ", value.List.Select(item => NativeArgument(item, type, arguments, scope)));
        }

        arguments.Add(value);
        return scope.Parameter(new SqlSlot(arguments.Count - 1, type));
    }

    protected static string Symbol(ComparisonOperator op) => op switch
    {
        ComparisonOperator.Equal => "=",
        ComparisonOperator.NotEqual => "<>",
        ComparisonOperator.Less => "<",
        ComparisonOperator.LessOrEqual => "<=",
        ComparisonOperator.Greater => ">",
        _ => ">=",
    };

    protected static string Symbol(ArithmeticOperator op) => op switch
    {
        ArithmeticOperator.Add => "+",
        ArithmeticOperator.Subtract => "-",
        ArithmeticOperator.Multiply => "*",
        ArithmeticOperator.Divide => "/",
        ArithmeticOperator.Remainder => "%",
        ArithmeticOperator.BitAnd => "&",
        _ => "|",
    };

    /// <summary>A number under the invariant culture, in parentheses if a minus before it would start a comment.</summary>
    protected static string Number(IFormattable number) =>
        number.ToString(null, CultureInfo.InvariantCulture) is var text && text[0] == '-' ? $"({text})" : text;
}
