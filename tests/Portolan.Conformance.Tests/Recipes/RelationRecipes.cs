using System.Text.Json;

namespace Portolan.Conformance.Tests.Recipes;

public sealed partial class RelationRecipes
{
    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task A_topic_and_its_first_post_are_saved_and_deleted_together(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new TopicMap(), new PostMap()));
        await using var session = test.Store.OpenSession();

        // doc: recipe-cycle-use
        var topic = new Topic("Brewing");
        topic.FirstPost = new Post(topic, "How hot?");
        session.Add(topic);
        await session.SaveAsync();
        // end

        await using var other = test.Store.OpenSession();
        var stored = await other.GetAsync<Topic>(topic.Id);
        var post = await stored.FirstPost!;
        Assert.Equal("How hot?", post.Text);
        Assert.Same(stored, await post.Topic);
        other.Remove(stored);
        other.Remove(post);
        await other.SaveAsync();
        Assert.Equal((0, 0), (await other.Query<Topic>().CountAsync(), await other.Query<Post>().CountAsync()));
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task Each_level_of_a_building_takes_one_statement(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new BuildingMap(), new FloorMap(), new RoomMap(), new ItemMap()));
        await test.SeedAsync(new Building { Floors = { NewFloor(), NewFloor(), NewFloor() } });
        await using var session = test.Store.OpenSession();
        var (id, names) = (1, new List<string>());

        // doc: recipe-levels
        var building = await session.GetAsync<Building>(id);
        foreach (var floor in await building.Floors)
        {
            foreach (var room in await floor.Rooms)          // the first await loads the rooms of every floor
            {
                names.AddRange((await room.Items).Select(item => item.Name));
            }
        }
        // end

        Assert.Equal((12, 4), (names.Count, session.StatementCount));
        session.Clear();

        // doc: recipe-levels-include
        Building whole = await session.Query<Building>()
            .Include(b => b.Floors.Select(f => f.Rooms.Select(r => r.Items)))
            .SingleAsync(b => b.Id == id);
        // end

        Assert.Equal(names, whole.Floors.SelectMany(f => f.Rooms).SelectMany(r => r.Items).Select(item => item.Name));
        Assert.Equal(8, session.StatementCount);

        static Floor NewFloor() => new() { Rooms = { NewRoom(), NewRoom() } };
        static Room NewRoom() => new() { Items = { new("desk"), new("lamp") } };
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task Authors_and_books_lead_back_to_the_same_objects(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new AuthorMap(), new BookMap()));
        var shared = new Book("Tides");
        await test.SeedAsync(new Author("Ann") { Books = { shared, new("Winds") } }, new Author("Bo") { Books = { shared } });
        await using var session = test.Store.OpenSession();

        var ann = await session.Query<Author>().SingleAsync(a => a.Name == "Ann");
        Assert.False(ann.Books.IsLoaded);
        Assert.Contains(ann, await (await ann.Books).Single(b => b.Title == "Tides").Authors);

        // doc: recipe-many-to-many-json
        var authors = await session.Query<Author>()
            .OrderBy(a => a.Name)
            .Select(a => new { a.Name, Books = a.Books.Select(b => b.Title).Order().ToList() })
            .ToListAsync();
        string json = JsonSerializer.Serialize(authors);
        // end

        Assert.Equal("""[{"Name":"Ann","Books":["Tides","Winds"]},{"Name":"Bo","Books":["Tides"]}]""", json);
    }

    // doc: recipe-cycle
    public sealed class Topic(string title)
    {
        public int Id { get; private set; }
        public string Title { get; } = title;
        public Ref<Post>? FirstPost { get; set; }        // the optional side
    }

    public sealed class Post(Ref<Topic> topic, string text)
    {
        public int Id { get; private set; }
        public Ref<Topic> Topic { get; } = topic;
        public string Text { get; } = text;
    }
    // end

    // doc: recipe-many-to-many
    public sealed class Author(string name)
    {
        public int Id { get; private set; }
        public string Name { get; } = name;
        public RefList<Book> Books { get; } = new();     // through the table AuthorBook
    }

    public sealed class Book(string title)
    {
        public int Id { get; private set; }
        public string Title { get; } = title;
        public RefList<Author> Authors { get; } = new();
    }
    // end

    public sealed class Building
    {
        public int Id { get; private set; }

        public RefList<Floor> Floors { get; } = new();
    }

    public sealed class Floor
    {
        public int Id { get; private set; }

        public RefList<Room> Rooms { get; } = new();
    }

    public sealed class Room
    {
        public int Id { get; private set; }

        public RefList<Item> Items { get; } = new();
    }

    public sealed record Item(string Name, int Id = 0);

    public sealed partial class TopicMap : Map<Topic>;

    public sealed partial class PostMap : Map<Post>;

    public sealed partial class AuthorMap : Map<Author>;

    public sealed partial class BookMap : Map<Book>;

    public sealed partial class BuildingMap : Map<Building>;

    public sealed partial class FloorMap : Map<Floor>;

    public sealed partial class RoomMap : Map<Room>;

    public sealed partial class ItemMap : Map<Item>;
}
