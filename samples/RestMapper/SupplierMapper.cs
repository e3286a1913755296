using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Portolan;

namespace RestMapper;

/// <summary>Stores suppliers in the REST API.</summary>
public sealed class SupplierMapper(HttpClient http) : IDataMapper
{
    // Keeps an address well under the 8 KB that servers usually take.
    private const int IdsInARequest = 200;

    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    // doc: mapper-read
    public async IAsyncEnumerable<IReadOnlyDictionary<string, object?>> ReadAsync(MapperQuery query, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        // The API filters by id and country, and sorts by id.
        var ids = query.Answer("Id");
        var countries = Parameters("country", query.Answer("Country"));
        if (ids is null && query.Order is [("Id", false)])
        {
            query.AnswerOrder();
        }

        // It has no other search. Suppliers are few, so fetching them is a fair price.
        query.EvaluateRestInMemory();

        var filters = ids?.Chunk(IdsInARequest).Select(chunk => Parameters("id", chunk) + countries) ?? [countries];
        foreach (var filter in filters)
        {
            await foreach (var page in PagesAsync(filter, cancellationToken))
            {
                if (query is { IsCount: true, Criteria: [] })
                {
                    query.AnswerCount(page.Total);
                    yield break;
                }

                foreach (var s in page.Items)
                {
                    yield return new Dictionary<string, object?> { ["Id"] = s.Id, ["Name"] = s.Name, ["Country"] = s.Country, ["Version"] = s.Version };
                }
            }
        }
    }
    // end

    // doc: mapper-write
    public async Task WriteAsync(MapperWrite write, CancellationToken cancellationToken)
    {
        foreach (var change in write.Changes)
        {
            using var response = await (change.Kind switch
            {
                RowChangeKind.Insert => http.PostAsJsonAsync("suppliers", ToResource(change.Row), cancellationToken),
                RowChangeKind.Update => http.PutAsJsonAsync(AddressOf(change.Match), ToResource(change.Row), cancellationToken),
                _ => http.DeleteAsync(AddressOf(change.Match), cancellationToken),
            });
            if (response.StatusCode == HttpStatusCode.PreconditionFailed)
            {
                throw new ConcurrencyConflictException("This Supplier was changed or deleted after it was loaded. Reload it and try again.");
            }

            response.EnsureSuccessStatusCode();
            if (change.Kind == RowChangeKind.Insert)
            {
                change.Return("Id", (await response.Content.ReadFromJsonAsync<SupplierResource>(Strict, cancellationToken))?.Id);
            }
        }
    }
    // end

    private static string Parameters(string name, IEnumerable<object?>? values) =>
        string.Concat(values?.Select(value => $"{name}={Uri.EscapeDataString(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")}&") ?? []);

    private static string AddressOf(IReadOnlyDictionary<string, object?> match) => FormattableString.Invariant($"suppliers/{match["Id"]}?version={match["Version"]}");

    private static SupplierResource ToResource(IReadOnlyDictionary<string, object?> row) =>
        new((int?)row.GetValueOrDefault("Id") ?? 0, (string)row["Name"]!, (string)row["Country"]!, Convert.ToInt64(row["Version"], CultureInfo.InvariantCulture));

    /// <summary>Only a page with no next one is the last: an empty one need not be.</summary>
    private async IAsyncEnumerable<SupplierPage> PagesAsync(string filter, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        HashSet<string> visited = [];
        for (var after = ""; after is not null;)
        {
            var page = visited.Add(after)
                ? await http.GetFromJsonAsync<SupplierPage>($"suppliers?{filter}{(after.Length > 0 ? Parameters("after", [after]) : "")}", Strict, cancellationToken)
                : throw new InvalidDataException("The API's pages go round in a circle.");
            yield return page ?? throw new InvalidDataException("The API gave null for a page.");
            after = page.Next;
        }
    }
}
