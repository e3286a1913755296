using System.Linq.Expressions;
using System.Text;
using static Portolan.Criteria.FilterRules;

namespace Portolan.Criteria;

/// <summary>Reads one filter, such as <c>gt:0.99</c>. Text before the first colon that names no operator is part of the value.</summary>
internal static class FilterTerms
{
    public static Expression Parse(QueryField field, string term, FilterRules rules)
    {
        var (name, text) = term.Split(':', 2) is [var prefix, var rest] && FilterOperators.All.Contains(prefix) ? (prefix, rest) : (FilterOperators.Equal, term);
        if (!field.Type.Operators.Contains(name))
        {
            throw Refuse(field.Name, $"has no operator {name}. {Usage(field)}");
        }

        var value = name switch
        {
            FilterOperators.In => List(field, text, rules.MaxListLength),
            FilterOperators.Null => text is "" or "true" || (text == "false" ? false : throw Refuse(field.Name, "takes null:true or null:false.")),
            _ => Value(field, text),
        };
        return FilterOperators.Condition(name, field.Value, value);
    }

    /// <summary>What a field takes, as a sentence.</summary>
    public static string Usage(QueryField field) =>
        $"It takes {field.Type.Expected}, alone or after an operator and a colon. Its operators are {string.Join(", ", field.Type.Operators)}.";

    private static object Value(QueryField field, string text) => field.Type.Parse(text) ?? throw Refuse(field.Name, $"has a bad value. {Usage(field)}");

    /// <summary>A backslash makes the comma or backslash after it part of a value.</summary>
    private static object[] List(QueryField field, string text, int maxLength)
    {
        var values = new List<object>();
        var item = new StringBuilder();
        for (var i = 0; text.Length > 0 && i <= text.Length; i++)
        {
            if (i < text.Length && text[i] != ',')
            {
                item.Append(text.AsSpan(i) is ['\\', ',' or '\\', ..] ? text[++i] : text[i]);
                continue;
            }

            values.Add(values.Count < maxLength ? Value(field, item.ToString()) : throw Refuse(field.Name, $"has too long a list. At most {maxLength} values are allowed."));
            item.Clear();
        }

        return [.. values];
    }
}
