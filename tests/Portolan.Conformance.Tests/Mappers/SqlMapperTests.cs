using System.Runtime.CompilerServices;

namespace Portolan.Conformance.Tests.Mappers;

public sealed class SqlMapperTests
{
    [Theory, EverySqlStore]
    public async Task A_mapper_on_the_session_commits_and_rolls_back_with_it(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new BerthMap(), new BoatMap()).UseMapper<Berth>(new BerthMapper()));
        await using var session = test.Store.OpenSession();
        await session.ExecuteAsync($"CREATE TABLE old_berths (code INTEGER PRIMARY KEY, title VARCHAR(20) NOT NULL)");

        await using (await session.BeginTransactionAsync())
        {
            session.Add(new Boat(1, new Berth(1, "Undone")));
            await session.SaveAsync();
            Assert.Single(await session.Query<Berth>().ToListAsync());
        }

        session.Add(new Boat(2, new Berth(2, "Kept")));
        await session.SaveAsync();

        // The mapper writes first, and the failure of the boat takes its berth back.
        await using var failing = test.Store.OpenSession();
        failing.Add(new Boat(2, new Berth(3, "Lost")));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => failing.SaveAsync());

        await using var reader = test.Store.OpenSession();
        var berth = await (await reader.GetAsync<Boat>(2)).Berth;
        Assert.Equal("Kept", berth.Name);
        Assert.Same(berth, Assert.Single(await reader.Query<Berth>().ToListAsync()));

        await session.ExecuteAsync($"DELETE FROM old_berths");
        berth.Name = "Gone";
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => reader.SaveAsync());
    }
}

public sealed class Berth(int id, string name)
{
    public int Id { get; } = id;

    public string Name { get; set; } = name;
}

public sealed record Boat(int Id, Ref<Berth> Berth);

public sealed record BerthRow(int Code, string Title);

public sealed partial class BerthMap : Map<Berth>;

public sealed partial class BoatMap : Map<Boat>;

// doc: mapper-sql
public sealed class BerthMapper : IDataMapper
{
    public bool UsesSession => true;

    public async IAsyncEnumerable<IReadOnlyDictionary<string, object?>> ReadAsync(MapperQuery query, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var rows = query.Answer("Id")?.Cast<int>().ToArray() is { } ids
            ? query.Session.Sql<BerthRow>($"SELECT code, title FROM old_berths WHERE code IN ({ids})")
            : query.Session.Sql<BerthRow>($"SELECT code, title FROM old_berths");
        foreach (var row in await rows.ToListAsync(cancellationToken))
        {
            yield return new Dictionary<string, object?> { ["Id"] = row.Code, ["Name"] = row.Title };
        }
    }

    public async Task WriteAsync(MapperWrite write, CancellationToken cancellationToken)
    {
        foreach (var change in write.Changes)
        {
            var count = await (change.Kind switch
            {
                RowChangeKind.Insert => write.Session.ExecuteAsync($"INSERT INTO old_berths VALUES ({change.Row["Id"]}, {change.Row["Name"]})", cancellationToken),
                RowChangeKind.Update => write.Session.ExecuteAsync($"UPDATE old_berths SET title = {change.Row["Name"]} WHERE code = {change.Match["Id"]}", cancellationToken),
                _ => write.Session.ExecuteAsync($"DELETE FROM old_berths WHERE code = {change.Match["Id"]}", cancellationToken),
            });
            if (count == 0)
            {
                throw new ConcurrencyConflictException("This Berth was deleted after it was loaded.");
            }
        }
    }
}
// end
