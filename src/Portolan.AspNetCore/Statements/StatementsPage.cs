using System.Globalization;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Portolan.AspNetCore;

/// <summary>The page of requests. Equal statements of one request share a line, with how often they ran.</summary>
internal static class StatementsPage
{
    private const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Statements · Portolan</title>
        <style>
        :root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; background: light-dark(#f6f6f4, #14171d); }
        main { max-width: 68rem; margin: 2.5rem auto; padding: 0 .5rem; overflow-wrap: anywhere; }
        h1 { margin: 0; letter-spacing: -.02em; }
        p, small { color: light-dark(#596070, #a5abb8); }
        details { margin: .5rem 0; border: 1px solid #8884; border-radius: 8px; background: light-dark(#fff, #1c212b); }
        summary { padding: .7rem 1rem; cursor: pointer; }
        summary small { margin-left: .5rem; }
        ol { margin: 0; padding: 0; list-style: none; }
        li { display: grid; grid-template-columns: 5.5rem 1fr; gap: .75rem; padding: .6rem 1rem; border-top: 1px solid #8883; }
        code { font-size: .8rem; white-space: pre-wrap; }
        mark { padding: .1rem .4rem; border-radius: 4px; background: #fde3b0; color: #5c3500; font-size: .8rem; white-space: nowrap; }
        @media (max-width: 40rem) { li { grid-template-columns: 1fr; gap: .25rem; } }
        </style>
        <main>
        <h1>Statements</h1>
        """;

    public static Task WriteAsync(HttpResponse response, IReadOnlyList<RequestRecord> requests)
    {
        var page = new StringBuilder(Head).Append(requests.Count == 0
            ? "<p>No request has sent a statement yet. Use the application, then reload this page.</p>"
            : "<p>The latest requests that reached the store, newest first. A repeated statement often means a query in a loop.</p>");
        foreach (var (index, request) in requests.Index())
        {
            Write(page, request, isLatest: index == 0);
        }

        response.ContentType = "text/html; charset=utf-8";
        response.Headers.CacheControl = "no-store";
        response.Headers.ContentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";
        return response.WriteAsync(page.Append("</main></html>").ToString());
    }

    private static void Write(StringBuilder page, RequestRecord request, bool isLatest)
    {
        var culture = CultureInfo.InvariantCulture;
        var (count, time) = request.Totals;
        var groups = request.Statements().GroupBy(s => s.Text).ToList();
        var repeats = groups.Exists(g => g.Count() > 1);
        page.Append(culture, $"<details{(isLatest || repeats ? " open" : "")}><summary><b>{WebUtility.HtmlEncode($"{request.Method} {request.Path}")}</b> ")
            .Append(culture, $"<small>{count} {(count == 1 ? "statement" : "statements")}, {time.TotalMilliseconds:0.0} ms of {request.Time.TotalMilliseconds:0.0} ms")
            .Append(count > RequestRecord.MaxStatements ? $"; the first {RequestRecord.MaxStatements} are listed" : "")
            .Append(repeats ? "</small> <mark>repeats</mark>" : "</small>")
            .Append("</summary><ol>");
        foreach (var group in groups)
        {
            page.Append(culture, $"<li><small>{group.Sum(s => s.Time.TotalMilliseconds):0.00} ms")
                .Append(group.Count() > 1 ? $" <mark>{group.Count()} times</mark>" : "")
                .Append(group.Any(s => s.Failed) ? " <mark>failed</mark>" : "")
                .Append(culture, $"</small><code>{WebUtility.HtmlEncode(group.Key)}</code></li>");
        }

        page.Append("</ol></details>");
    }
}
