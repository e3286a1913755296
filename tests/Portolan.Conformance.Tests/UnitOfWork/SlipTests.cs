using Portolan.Conformance.Tests.Mapping;

namespace Portolan.Conformance.Tests.UnitOfWork;

/// <summary>Slips that a session must name, or that must do no harm.</summary>
public sealed partial class SlipTests
{
    [Theory, EveryStore]
    public async Task A_generated_key_that_does_not_fit_its_member_saves_nothing(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Shelf { Id = byte.MaxValue });
        await using var session = test.Store.OpenSession();
        var shelf = new Shelf();
        session.Add(shelf);

        Assert.Contains("Shelf.Id", (await Assert.ThrowsAsync<MappingException>(() => session.SaveAsync())).Message);

        Assert.Equal(1, await session.Query<Shelf>().CountAsync());
        shelf.Id = 7;
        await session.SaveAsync();
        Assert.Equal(2, await session.Query<Shelf>().CountAsync());
    }

    [Theory, EveryStore]
    public async Task Taking_a_copy_out_of_a_lazy_list_ends_its_link_and_never_inserts_it(string store)
    {
        await using var test = await CreateAsync(store);
        var (jar, gone) = (new Jar(), new Shelf());
        await test.SeedAsync(new Shelf { Jars = { jar } }, gone);
        await test.RemoveAsync<Shelf>(gone.Id);

        await test.ChangeAsync<Jar>(jar.Id, j => j.Shelves.Remove(gone));
        await test.ChangeAsync<Shelf>(1, s => s.Jars.Remove(jar));

        Assert.Equal(1, Assert.Single(await test.ListAsync<Shelf>(s => true)).Id);
        Assert.Single(await test.ListAsync<Jar>(j => !j.Shelves.Any()));
    }

    [Fact]
    public async Task A_list_a_reference_and_a_member_of_a_value_are_named()
    {
        await using var test = await CreateAsync(Stores.Memory);
        await using var session = test.Store.OpenSession();

        Assert.Contains("one at a time", Assert.Throws<MappingException>(() => session.Add(new List<Jar>())).Message);
        Assert.Contains("Await it", Assert.Throws<MappingException>(() => session.Remove(session.Reference<Shelf>(1))).Message);
        session.Add(new Jar { Stickers = { new("jam", null!) } });
        Assert.Equal("Colour", Assert.Single((await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync())).Errors).Member);
    }

    private static Task<TestStore> CreateAsync(string store) => TestStore.CreateAsync(store, b => b.Map(new ShelfMap(), new JarMap()));

    public sealed class Shelf
    {
        public byte Id { get; set; }

        public RefList<Jar> Jars { get; } = new();
    }

    public sealed class Jar
    {
        public Guid Id { get; init; }

        public RefList<Shelf> Shelves { get; } = new();

        public List<Sticker> Stickers { get; } = [];
    }

    public sealed record Sticker(string Text, string Colour);

    public sealed partial class ShelfMap : Map<Shelf>;

    public sealed partial class JarMap : Map<Jar>;
}
