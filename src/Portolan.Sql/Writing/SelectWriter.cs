using System.Text;

namespace Portolan.Sql;

/// <summary>Writes reads, at the top of a statement or inside one.</summary>
internal sealed class SelectWriter(SqlScope scope)
{
    private readonly Dialect _dialect = scope.Dialect;

    public static SqlText Translate(Select query, Dialect dialect)
    {
        var scope = new SqlScope(dialect);
        var text = scope.Selects.Write(query, dialect.Output);
        var table = (query.From as TableSource)?.Table ?? scope.TablesRead.FirstOrDefault();
        return scope.Finish(text, "SELECT", table, [.. query.Outputs.Select((output, i) => Describe(output, i) with { IsRequired = !output.IsNullable })]);
    }

    /// <summary>Writes a query.</summary>
    /// <param name="query">The query.</param>
    /// <param name="output">Spells each output, unless grouping or DISTINCT has fixed its spelling.</param>
    /// <param name="named">Whether the outputs are named <c>c0</c>, <c>c1</c> and so on.</param>
    public string Write(Select query, Func<Operand, string>? output = null, bool named = false)
    {
        var from = From(query);

        // A server knows a key among the outputs and sorts only by its text, so a key has one spelling throughout.
        Dictionary<Scalar, string> keys = [];
        foreach (var key in query.IsDistinct ? query.GroupBy.Concat(query.Outputs) : query.GroupBy)
        {
            keys[key] = _dialect.GroupKey(scope.Scalars.Write(key));
        }

        var hidden = scope.Scalars.Respell(keys.Where(k => query.GroupBy.Contains(k.Key)));
        var sql = new StringBuilder(query.IsDistinct ? "SELECT DISTINCT " : "SELECT ");
        for (var i = 0; i < query.Outputs.Count; i++)
        {
            var node = query.Outputs[i];
            sql.Append(i == 0 ? "" : ", ")
                .Append(keys.GetValueOrDefault(node) ?? (output is null ? scope.Scalars.Write(node).Sql : output(scope.Scalars.Write(node))))
                .Append(named ? $" AS c{i}" : "");
        }

        var sorts = query.OrderBy.Where(o => o.Term is not (Literal or Argument)).Select(o => Sort(o, keys)).ToList();
        scope.Scalars.Restore(hidden);

        sql.Append(query.Outputs.Count == 0 ? "1" : "").Append(from).Append(Where(query.Where));
        if (query.GroupBy.Count > 0)
        {
            // A bare number there would name an output by its position.
            sql.Append(" GROUP BY ").AppendJoin(", ", query.GroupBy.Select(k => k is Literal or Argument ? $"coalesce({keys[k]}, NULL)" : keys[k]));
        }

        sql.Append(sorts.Count > 0 ? " ORDER BY " : "").AppendJoin(", ", sorts).Append(Page(query));
        return sql.Append(query.Lock == RowLock.None ? "" : _dialect.Lock(query.Lock, scope.Alias(query.From))).ToString();
    }

    /// <summary>The clause with a space before it, or nothing.</summary>
    public string Where(Scalar? condition) => condition is null ? "" : $" WHERE {scope.Conditions.Write(condition)}";

    private static SqlOutput Describe(Scalar output, int position) =>
        Operand.Origin(output) is { } column ? new(output.Type, column.Label, column) : new(output.Type, $"value {position + 1} of the query");

    private string From(Select query)
    {
        var sql = new StringBuilder(" FROM ").Append(Source(query.From));
        foreach (var join in query.Joins)
        {
            sql.Append(join.IsOptional ? " LEFT JOIN " : " JOIN ").Append(Source(join.Source, query.Lock != RowLock.None)).Append(" ON ").Append(scope.Conditions.Write(join.On));
        }

        return sql.ToString();
    }

    private string Source(Source source, bool besideLock = false)
    {
        var alias = scope.Alias(source);
        if (source is TableSource { Table: var table })
        {
            scope.TablesRead.Add(table);
            return $"{(besideLock ? _dialect.Unlocked(table) : _dialect.TableName(table))} AS {alias}";
        }

        return source is QuerySource nested ? $"({Write(nested.Query, named: true)}) AS {alias}" : _dialect.ListSource((ListSource)source, alias, scope);
    }

    private string Sort(Ordering ordering, Dictionary<Scalar, string> keys)
    {
        var direction = (ordering.IsDescending ? " DESC" : "") + (ordering.Term.IsNullable ? _dialect.NullOrder(ordering.IsDescending) : "");
        if (keys.TryGetValue(ordering.Term, out var key))
        {
            return key + direction;
        }

        var term = scope.Scalars.Write(ordering.Term);
        return (_dialect.LeadingSortKey(term) is { } leading ? $"{leading}{direction}, " : "") + _dialect.SortKey(term) + direction;
    }

    private string Page(Select query)
    {
        var limit = query.Take is not null ? _dialect.RowCount(scope.Scalars.Write(query.Take)) : query.Skip is not null ? _dialect.NoLimit : null;
        return (limit is null ? "" : $" LIMIT {limit}") + (query.Skip is null ? "" : $" OFFSET {_dialect.RowCount(scope.Scalars.Write(query.Skip))}");
    }
}
