namespace RestMapper;

public sealed record SupplierResource(int Id, string Name, string Country, long Version);

/// <summary>One page. It may be empty and still have a next one.</summary>
public sealed record SupplierPage(IReadOnlyList<SupplierResource> Items, string? Next, long Total);

/// <summary>Stands in for the remote service. It filters by id and country, gives its pages in id order, and knows nothing of Portolan.</summary>
public sealed class SupplierApi(int pageSize)
{
    private readonly Lock _gate = new();
    private readonly SortedDictionary<int, SupplierResource> _suppliers = [];
    private int _lastId;

    /// <summary>Makes a server for a free port on loopback.</summary>
    public WebApplication Build()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        var app = builder.Build();
        app.MapGet("/suppliers", List);
        app.MapPost("/suppliers", Create);
        app.MapPut("/suppliers/{id}", (int id, long version, SupplierResource supplier) => Change(id, version, supplier));
        app.MapDelete("/suppliers/{id}", (int id, long version) => Change(id, version, null));
        return app;
    }

    private SupplierPage List(int[] id, string[] country, int? after)
    {
        lock (_gate)
        {
            var matches = _suppliers.Values.Where(s => (id.Length == 0 || id.Contains(s.Id)) && (country.Length == 0 || country.Contains(s.Country))).ToList();
            var rest = matches.FindAll(s => s.Id > (after ?? 0));
            return new([.. rest.Take(pageSize)], rest.Count > pageSize ? $"{rest[pageSize - 1].Id}" : null, matches.Count);
        }
    }

    private SupplierResource Create(SupplierResource supplier)
    {
        lock (_gate)
        {
            return _suppliers[++_lastId] = supplier with { Id = _lastId };
        }
    }

    private IResult Change(int id, long version, SupplierResource? supplier)
    {
        lock (_gate)
        {
            if (_suppliers.GetValueOrDefault(id)?.Version != version)
            {
                return Results.StatusCode(StatusCodes.Status412PreconditionFailed);
            }

            _suppliers.Remove(id);
            return supplier is null ? Results.NoContent() : Results.Ok(_suppliers[id] = supplier);
        }
    }
}
