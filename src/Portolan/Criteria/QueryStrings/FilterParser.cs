using System.Globalization;
using System.Linq.Expressions;
using Portolan.Storage;
using static Portolan.Criteria.FilterRules;

namespace Portolan.Criteria;

/// <summary>What a query string asks for. <paramref name="After"/> is null for a numbered page, and empty for the first slice.</summary>
internal sealed record ParsedFilter(
    IReadOnlyList<Expression> Conditions, IReadOnlyList<(QueryField Field, bool Descending)> Sorts, IReadOnlyList<QueryField> Selected, int Page, int Size, string? After);

/// <summary>Reads a query string in one pass. Whatever the text, it gives a filter or a <see cref="QueryException"/> that names a parameter.</summary>
internal static class FilterParser
{
    public static ParsedFilter Parse(string queryString, FilterRules rules)
    {
        var conditions = new List<Expression>();
        var options = new Dictionary<string, string>();
        foreach (var (name, value) in Pairs(queryString))
        {
            if (Reserved.Contains(name))
            {
                options[name] = options.ContainsKey(name) ? throw Refuse(name, "is given twice. Give it once.") : value;
            }
            else if (rules.Find(name) is { } field)
            {
                conditions.Add(conditions.Count < rules.MaxTerms
                    ? FilterTerms.Parse(field, value, rules)
                    : throw Refuse(name, $"is one filter too many. At most {rules.MaxTerms} are allowed."));
            }
            else if (!rules.Ignored.Contains(name))
            {
                throw Refuse(name, $"is unknown. Filter by {rules.FieldNames}, or use {string.Join(", ", Reserved)}.");
            }
        }

        if (options.ContainsKey(After) && options.ContainsKey(Page))
        {
            throw Refuse(After, $"cannot go with \"{Page}\". Use one of them.");
        }

        return new ParsedFilter(
            conditions,
            options.TryGetValue(Sort, out var sort) ? Names(Sort, sort, rules) : [],
            options.TryGetValue(Selection, out var selection) ? Names(Selection, selection, rules).ConvertAll(n => n.Field) : rules.Fields,
            Number(options, Page, rules.MaxPage) ?? 1,
            Number(options, Size, rules.MaxPageSize) ?? rules.PageSize,
            options.GetValueOrDefault(After));
    }

    private static IEnumerable<(string Name, string Value)> Pairs(string queryString)
    {
        for (int start = queryString.StartsWith('?') ? 1 : 0, end; start < queryString.Length; start = end + 1)
        {
            // Nothing past the limit is looked at, so that a huge text is refused as quickly as a long one.
            var window = queryString.AsSpan(start, Math.Min(queryString.Length, MaxLength + 1) - start);
            var pair = (window.IndexOf('&') is >= 0 and var length ? window[..length] : window).ToString();
            end = start + pair.Length;
            var parts = pair.Split('=', 2);
            var (name, value) = (Decode(parts[0]), parts is [_, var text] ? Decode(text) : "");
            if (end > MaxLength)
            {
                throw Refuse(name, $"makes the query string too long. At most {MaxLength} characters are allowed.");
            }

            if (!ValueCheck.IsStorable(value))
            {
                throw Refuse(name, "holds a NUL character or half of a surrogate pair. Only well-formed text is allowed.");
            }

            if (pair.Length > 0)
            {
                yield return (name, value);
            }
        }
    }

    private static string Decode(string text) => Uri.UnescapeDataString(text.Replace('+', ' '));

    private static List<(QueryField Field, bool Descending)> Names(string parameter, string text, FilterRules rules)
    {
        var fields = new List<(QueryField Field, bool Descending)>();
        foreach (var name in text.Split(',', StringSplitOptions.TrimEntries))
        {
            var descending = parameter == Sort && name.StartsWith('-');
            if (rules.Find(descending ? name[1..] : name) is not { } field || fields.Exists(f => f.Field == field))
            {
                var direction = parameter == Sort ? " Put - before one to sort it in descending order." : "";
                throw Refuse(parameter, $"takes fields between commas, each once: {rules.FieldNames}.{direction}");
            }

            fields.Add((field, descending));
        }

        return fields;
    }

    private static int? Number(Dictionary<string, string> options, string name, int max) =>
        !options.TryGetValue(name, out var text) ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= max ? number
        : throw Refuse(name, $"takes a whole number from 1 to {max}.");
}
