using System.Globalization;
using System.Runtime.CompilerServices;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace Portolan.Conformance.Tests.Mappers;

public sealed class Country(string name)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public RefList<Maker> Makers { get; } = new();
}

/// <summary>The class that a mapper stores. The others stay in the store.</summary>
public sealed class Maker(string name)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public int Staff { get; set; }

    public Ref<Country>? Country { get; set; }

    public RefList<Part> Parts { get; } = new();
}

public sealed class Part(string name, Ref<Maker> maker)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public Ref<Maker> Maker { get; set; } = maker;

    public RefList<Maker> Repairers { get; } = new();
}

public sealed class Order(int tenant)
{
    public int Id { get; private set; }

    public int Tenant { get; } = tenant;
}

public sealed class Crate
{
    public int Id { get; private set; }

    public List<CrateItem> Items { get; } = [];
}

public sealed class CrateItem(string name)
{
    public int Id { get; private set; }

    public string Name { get; } = name;
}

public sealed partial class CountryMap : Map<Country>;

public sealed partial class MakerMap : Map<Maker>;

public sealed partial class CrateMap : Map<Crate>;

public sealed partial class PartMap : Map<Part>
{
    protected override void Configure(MapBuilder<Part> map) => map.HasMany(p => p.Repairers).Through("Repairer", "PartId", "MakerId");
}

public sealed partial class OrderMap : Map<Order>
{
    protected override void Configure(MapBuilder<Order> map) => map.Tenant(o => o.Tenant);
}

/// <summary>A source of its own that gives all its rows, and notes what it was asked.</summary>
public sealed class ListMapper : IDataMapper
{
    private int _lastId;

    public List<(string Table, Row Row)> Rows { get; } = [];

    public List<string> Calls { get; } = [];

    public int Given { get; private set; }

    /// <summary>By default it claims every list of values, and nothing else.</summary>
    public Action<MapperQuery> Answer { get; set; } = query => query.Criteria.ToList().ForEach(c => query.Answer(c.Column));

    public async IAsyncEnumerable<IReadOnlyDictionary<string, object?>> ReadAsync(MapperQuery query, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        Calls.Add(string.Join("; ", query.Criteria.Select(c => $"{c.Column} {c.Operator} {string.Join(",", c.Values.Select(v => v ?? "null"))}")));
        Answer(query);
        foreach (var (_, row) in Rows.FindAll(r => r.Table == query.Table))
        {
            await Task.Yield();
            Given++;
            yield return row;
        }
    }

    public Task WriteAsync(MapperWrite write, CancellationToken cancellationToken)
    {
        Calls.Add(string.Join("; ", write.Changes.Select(c => $"{c.Kind} {c.Table} {Spell(c.Match)} {Spell(c.Values)}")));
        foreach (var change in write.Changes)
        {
            if (change.Kind != RowChangeKind.Insert && Rows.RemoveAll(r => r.Table == change.Table && change.Match.All(m => Equals(r.Row[m.Key], m.Value))) == 0)
            {
                throw new ConcurrencyConflictException("The row is gone.");
            }

            if (change.Kind != RowChangeKind.Delete)
            {
                Rows.Add((change.Table, new(change.Row) { ["Id"] = change.Row.GetValueOrDefault("Id") ?? ++_lastId }));
                change.Return("Id", Rows[^1].Row["Id"]);
            }
        }

        return Task.CompletedTask;
    }

    private static string Spell(IReadOnlyDictionary<string, object?> row) => $"({string.Join(",", row.Select(p => string.Create(CultureInfo.InvariantCulture, $"{p.Key}={p.Value}")))})";
}
