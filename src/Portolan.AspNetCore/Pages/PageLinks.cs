using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Portolan.Criteria;

namespace Portolan;

/// <summary>Gives pages and slices their links, which keep every other parameter of the request.</summary>
public static class PageLinks
{
    /// <summary>Links what a filter found.</summary>
    public static LinkedPage<FieldRow> WithLinks(this FilterResult result, HttpRequest request)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result is { Page: { } number, Total: { } total } ? Numbered(result.Items, number, result.Size, total, request) : Sliced(result.Items, result.Next, request);
    }

    /// <summary>Links a page through the parameter <c>page</c>.</summary>
    public static LinkedPage<T> WithLinks<T>(this Page<T> page, HttpRequest request)
    {
        ArgumentNullException.ThrowIfNull(page);
        return Numbered(page.Items, page.Number, page.Size, page.Total, request);
    }

    /// <summary>Links a slice through the parameter <c>after</c>.</summary>
    public static LinkedPage<T> WithLinks<T>(this Slice<T> slice, HttpRequest request)
    {
        ArgumentNullException.ThrowIfNull(slice);
        return Sliced(slice.Items, slice.Next, request);
    }

    private static LinkedPage<T> Numbered<T>(IReadOnlyList<T> items, int number, int size, int total, HttpRequest request)
    {
        var last = Math.Max(1, (total + (size - 1L)) / size);
        return new(items, total, null, Links(
            request,
            FilterRules.Page,
            ("first", "1"),
            ("prev", number > 1 ? Text(Math.Min(number - 1, last)) : null),
            ("next", number < last ? Text(number + 1) : null),
            ("last", Text(last))));

        static string Text(long page) => page.ToString(CultureInfo.InvariantCulture);
    }

    private static LinkedPage<T> Sliced<T>(IReadOnlyList<T> items, string? next, HttpRequest request) =>
        new(items, null, next, Links(request, FilterRules.After, ("first", ""), ("next", next)));

    private static Dictionary<string, string> Links(HttpRequest request, string parameter, params (string Name, string? Value)[] targets)
    {
        ArgumentNullException.ThrowIfNull(request);

        // A link that began with two slashes would lead to another host.
        var path = "/" + (request.PathBase + request.Path).ToUriComponent().TrimStart('/');
        var kept = "";
        foreach (var pair in new QueryStringEnumerable(request.QueryString.Value))
        {
            kept += pair.DecodeName().Span.Equals(parameter, StringComparison.OrdinalIgnoreCase) ? "" : $"{pair.EncodedName}={pair.EncodedValue}&";
        }

        var links = new Dictionary<string, string> { ["self"] = path + request.QueryString };
        foreach (var (name, value) in targets.Where(t => t.Value is not null))
        {
            links[name] = $"{path}?{kept}{parameter}={Uri.EscapeDataString(value!)}";
        }

        return links;
    }
}
