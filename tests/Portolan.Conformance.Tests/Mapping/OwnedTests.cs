namespace Portolan.Conformance.Tests.Mapping;

public sealed partial class OwnedTests
{
    [Theory, EveryStore]
    public async Task Owned_lists_go_to_any_depth_and_are_deleted_with_their_owner(string store)
    {
        await using var test = await CreateAsync(store);
        var book = new Book { Chapters = { new("one") { Sections = { new("a") { Words = { "x", "y" } }, new("b") } }, new("two") } };
        await test.SeedAsync(book);

        var changed = await test.ChangeAsync<Book>(book.Id, b =>
        {
            b.Chapters[0].Sections[0].Words.Add("z");
            b.Chapters[1].Sections.Add(b.Chapters[0].Sections[0]);
            b.Chapters.RemoveAt(0);
        });

        var section = Assert.Single(Assert.Single(changed.Chapters).Sections);
        Assert.Equal(["x", "y", "z"], section.Words);
        Assert.Single(await test.ListAsync<Book>(b => b.Chapters.Any(c => c.Sections.Any(s => s.Words.Contains("z")))));
        await test.RemoveAsync<Book>(book.Id);
        Assert.Empty(await test.ListAsync<Section>(s => true));
    }

    [Theory, EveryStore]
    public async Task A_list_that_keeps_its_order_loads_as_it_was_saved(string store)
    {
        await using var test = await CreateAsync(store);
        var book = new Book { Chapters = { new("one"), new("two"), new("three") } };
        await test.SeedAsync(book);

        var changed = await test.ChangeAsync<Book>(book.Id, b =>
        {
            b.Chapters.Reverse();
            b.Chapters.Insert(1, new("new"));
        });

        Assert.Equal(["three", "new", "two", "one"], changed.Chapters.Select(c => c.Title));
        await test.AssertLoadsUnchangedAsync<Book>();
    }

    [Theory, EveryStore]
    public async Task One_owned_object_is_replaced_and_removed(string store)
    {
        await using var test = await CreateAsync(store);
        var book = new Book { Cover = new("red") };
        await test.SeedAsync(book, new Book());

        Assert.Equal("blue", (await test.ChangeAsync<Book>(book.Id, b => b.Cover = new("blue"))).Cover!.Colour);
        Assert.Equal(book.Id, Assert.Single(await test.ListAsync<Book>(b => b.Cover!.Colour == "blue")).Id);
        Assert.Null((await test.ChangeAsync<Book>(book.Id, b => b.Cover = null)).Cover);
        Assert.Empty(await test.ListAsync<Cover>(c => true));
    }

    [Theory, EveryStore]
    public async Task A_class_may_be_owned_by_several_members_and_move_between_them(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new DeskMap(), new TrayMap()));
        var desk = new Desk { Inbox = { new("bill"), new("card") } };
        await test.SeedAsync(desk, new Tray { Letters = { new("memo") } });

        var changed = await test.ChangeAsync<Desk>(desk.Id, d =>
        {
            d.Outbox.Add(d.Inbox[0]);
            d.Inbox.RemoveAt(0);
        });

        Assert.Equal(("card", "bill"), (Assert.Single(changed.Inbox).Text, Assert.Single(changed.Outbox).Text));
        await test.RemoveAsync<Desk>(desk.Id);
        Assert.Equal("memo", Assert.Single(await test.ListAsync<Letter>(l => true)).Text);
    }

    [Theory, EveryStore]
    public async Task A_class_may_own_its_own_kind(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new FolderMap()));
        var root = new Folder("root") { Children = { new("a") { Children = { new("deep") } }, new("b") } };
        await test.SeedAsync(root);

        var deep = (await test.ReadAsync<Folder>(root.Id)).Children[0].Children[0];
        Assert.Equal(("deep", "a"), (deep.Name, deep.Parent!.Name));

        await test.ChangeAsync<Folder>(root.Id, f => f.Children.RemoveAt(0));
        Assert.Equal(["root", "b"], (await test.ListAsync<Folder>(f => true)).Select(f => f.Name));
    }

    [Theory, EveryStore]
    public async Task An_owned_class_may_have_a_map_and_a_key_that_holds_its_owners(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new OrderMap(), new OrderLineMap()));
        var order = new Order { Lines = { new(2), new(1) } };
        await test.SeedAsync(order);

        var changed = await test.ChangeAsync<Order>(order.Id, o => o.Lines[0].Units = 5);

        Assert.Equal([(order.Id, 1, 5), (order.Id, 2, 0)], changed.Lines.Select(l => (l.OrderId, l.Number, l.Units)));
        Assert.Equal(order.Revision + 1, changed.Revision);
    }

    private static Task<TestStore> CreateAsync(string store) => TestStore.CreateAsync(store, b => b.Map(new BookMap()));

    public sealed class Book
    {
        public int Id { get; private set; }

        public Cover? Cover { get; set; }

        public List<Chapter> Chapters { get; } = [];
    }

    public sealed record Cover(string Colour)
    {
        public int Id { get; private set; }
    }

    public sealed class Chapter(string title)
    {
        public int Id { get; private set; }

        public string Title { get; } = title;

        public List<Section> Sections { get; } = [];
    }

    public sealed class Section(string title)
    {
        public Guid Id { get; private set; }

        public string Title { get; } = title;

        public List<string> Words { get; } = [];
    }

    // doc: mapping-owns
    public sealed partial class BookMap : Map<Book>
    {
        protected override void Configure(MapBuilder<Book> map)
        {
            map.Owns(b => b.Cover);
            map.Owns(b => b.Chapters, chapter => chapter.Member(c => c.Title).MaxLength(80))
                .Table("BookChapter").ForeignKey("BookNo").KeepOrder();
        }
    }
    // end

    private sealed class Letter(string text)
    {
        public int Id { get; private set; }

        public string Text { get; } = text;
    }

    private sealed class Desk
    {
        public int Id { get; private set; }

        public List<Letter> Inbox { get; } = [];

        public List<Letter> Outbox { get; } = [];
    }

    private sealed class Tray
    {
        public int Id { get; private set; }

        public List<Letter> Letters { get; } = [];
    }

    private sealed class Folder(string name)
    {
        public int Id { get; private set; }

        public string Name { get; } = name;

        public Folder? Parent { get; private set; }

        public List<Folder> Children { get; } = [];
    }

    private sealed class Order
    {
        public int Id { get; private set; }

        public int Revision { get; private set; }

        public List<OrderLine> Lines { get; } = [];
    }

    private sealed class OrderLine(int number)
    {
        public int OrderId { get; private set; }

        public int Number { get; } = number;

        public int Units { get; set; }
    }

    private sealed partial class DeskMap : Map<Desk>;

    private sealed partial class TrayMap : Map<Tray>;

    private sealed partial class FolderMap() : Configured<Folder>(map => map.Owns(f => f.Children));

    private sealed partial class OrderMap() : Configured<Order>(map =>
    {
        map.Owns(o => o.Lines);
        map.Version(o => o.Revision);
    });

    private sealed partial class OrderLineMap() : Configured<OrderLine>(map => map.Key(l => l.OrderId, l => l.Number));
}
