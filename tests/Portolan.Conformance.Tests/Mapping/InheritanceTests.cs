namespace Portolan.Conformance.Tests.Mapping;

/// <summary>Each case runs with one table for the hierarchy, and with a table for each class.</summary>
public sealed partial class InheritanceTests
{
    [Theory, EveryStore(false), EveryStore(true)]
    public async Task Each_row_comes_back_as_its_own_class(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);
        var root = new Root("dee", 9) { Keys = { "vault" } };
        await test.SeedAsync(new User("ann"), new Customer("bob", "gold"), new Admin("cy", 1), root);

        var users = await test.ListAsync<User>(u => true);

        Assert.Equal([typeof(User), typeof(Customer), typeof(Admin), typeof(Root)], users.OrderBy(u => u.Name).Select(u => u.GetType()));
        Assert.Equivalent(root, users.OfType<Root>().Single(), strict: true);
        Assert.Equal(["cy", "dee"], (await test.ListAsync<Admin>(a => true)).Select(a => a.Name).Order());
        await test.AssertLoadsUnchangedAsync<User>();
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task OfType_and_type_tests_narrow_a_query(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);
        var customer = new Customer("bob", "gold");
        await test.SeedAsync(new User("ann"), customer, new Admin("cy", 1), new Root("dee", 9));
        await using var session = test.Store.OpenSession();

        Assert.Equal("dee", (await session.Query<User>().OfType<Admin>().Where(a => a.Level > 1).SingleAsync()).Name);
        Assert.Equal(2, await session.Query<User>().Where(u => !(u is Admin)).CountAsync());
        Assert.Null(await session.FindAsync<Admin>(customer.Id));
        Assert.Same(await session.FindAsync<User>(customer.Id), await session.GetAsync<Customer>(customer.Id));
        Assert.Null(await session.FindAsync<Admin>(customer.Id));
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task A_change_to_members_of_several_classes_raises_one_version_and_a_removal_leaves_nothing(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);
        var root = new Root("dee", 9) { Keys = { "vault" } };
        await test.SeedAsync(root);

        var changed = await test.ChangeAsync<Root>(root.Id, r => r.Level = 10);
        Assert.Equal((10, root.Version + 1), (changed.Level, changed.Version));
        changed = await test.ChangeAsync<Root>(root.Id, r => (r.Name, r.Level) = ("di", 11));
        Assert.Equal(("di", 11, root.Version + 2), (changed.Name, changed.Level, changed.Version));

        await test.RemoveAsync<User>(root.Id);
        await test.SeedAsync(new User("new") { Id = root.Id });
        Assert.IsType<User>(await test.ReadAsync<User>(root.Id));
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task A_member_that_is_required_in_a_derived_class_is_refused_as_null(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);

        Assert.Contains("Customer.Tier", (await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(new Customer("bob", null!)))).Message);
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task An_object_of_an_unmapped_derived_class_is_refused(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);

        Assert.Contains("Guest", (await Assert.ThrowsAsync<MappingException>(() => test.SeedAsync(new Guest()))).Message);
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task References_to_an_abstract_base_load_in_one_statement(string store, bool tablePerClass)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(tablePerClass
            ? [new SplitPostMap(), new PlainPictureMap(), new QuoteMap(), new LikeMap()]
            : [new PostMap(), new PictureMap(), new QuoteMap(), new LikeMap()]));
        await test.SeedAsync(new Like(new Picture("sea", 640)), new Like(new Quote("wit", "Wilde")), new Like(new Picture("sky", 480)));
        await using var session = test.Store.OpenSession();

        var posts = new List<string>();
        foreach (var like in await session.Query<Like>().ToListAsync())
        {
            posts.Add(await like.Post switch { Picture p => $"{p.Caption} {p.Width}", var post => $"{((Quote)post).Caption} {((Quote)post).Author}" });
        }

        Assert.Equal(["sea 640", "sky 480", "wit Wilde"], posts.Order());
        Assert.Equal(2, session.StatementCount);
        Assert.Equal(2, await session.Query<Like>().Where(l => l.Post.Value is Picture).CountAsync());
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task An_owned_list_may_hold_objects_of_several_classes(string store, bool tablePerClass)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(tablePerClass ? new SplitPostMap() : new PostMap(), new PlainPictureMap(), new QuoteMap(), new WallMap()));
        await test.SeedAsync(new Wall(1, [new Quote("wit", "Wilde"), new Picture("sea", 640)]));

        var changed = await test.ChangeAsync<Wall>(1, wall => wall.Posts[0] = new Picture("sky", 480));

        Assert.Equal([480, 640], changed.Posts.Select(post => Assert.IsType<Picture>(post).Width));
        await test.RemoveAsync<Wall>(1);
        Assert.Empty(await test.ListAsync<Post>(p => true));
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task A_reference_to_a_row_of_another_class_is_refused(string store, bool tablePerClass)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new UserMap(tablePerClass), new CustomerMap(), new AdminMap(), new BadgeMap()));
        await test.SeedAsync(new Customer("bob", "gold") { Id = 1 }, new Admin("cy", 1) { Id = 2 });
        await using var session = test.Store.OpenSession();
        Badge wrong = new(0, session.Reference<Admin>(1)), right = new(0, session.Reference<Admin>(2));

        await Assert.ThrowsAsync<ForeignKeyException>(() => test.SeedAsync(wrong));
        await Assert.ThrowsAsync<ForeignKeyException>(() => session.BulkInsertAsync([wrong]));
        await session.BulkInsertAsync([right]);
        await test.SeedAsync(right);

        Assert.Equal(2, await session.Query<Badge>().CountAsync());
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task An_object_that_is_replaced_by_one_of_another_class_passes_on_its_version(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);
        await test.SeedAsync(new Customer("bob", "gold"));
        await using DataSession session = test.Store.OpenSession(), late = test.Store.OpenSession();
        (await late.GetAsync<User>(1)).Name = "late";

        session.Remove(await session.GetAsync<User>(1));
        session.Add(new Admin("bob", 1) { Id = 1 });
        await session.SaveAsync();

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => late.SaveAsync());
        Assert.True(await test.ReadAsync<User>(1) is Admin { Name: "bob", Version: 2 });
    }

    private static Task<TestStore> CreateAsync(string store, bool tablePerClass) =>
        TestStore.CreateAsync(store, b => b.Map(new RootMap(), new CustomerMap(), new AdminMap(), new UserMap(tablePerClass)));

    public abstract class Post
    {
        public int Id { get; private set; }
    }

    public sealed class Picture(string caption, int width) : Post
    {
        public string Caption { get; } = caption;

        public int Width { get; } = width;
    }

    public sealed class Quote(string caption, string author) : Post
    {
        public string Caption { get; } = caption;

        public string Author { get; } = author;
    }

    // doc: mapping-inheritance
    public sealed partial class PostMap : Map<Post>
    {
        protected override void Configure(MapBuilder<Post> map) => map.Discriminator("Kind");
    }

    public sealed partial class PictureMap : Map<Picture>
    {
        protected override void Configure(MapBuilder<Picture> map) => map.DiscriminatorValue("img");
    }

    public sealed partial class QuoteMap : Map<Quote>;
    // end

    private sealed class Like(Ref<Post> post)
    {
        public int Id { get; private set; }

        public Ref<Post> Post { get; } = post;
    }

    private class User(string name)
    {
        public int Id { get; init; }

        public int Version { get; private set; }

        public string Name { get; set; } = name;
    }

    private sealed class Customer(string name, string tier) : User(name)
    {
        public string Tier { get; } = tier;
    }

    private class Admin(string name, int level) : User(name)
    {
        public int Level { get; set; } = level;
    }

    private sealed class Root(string name, int level) : Admin(name, level)
    {
        public List<string> Keys { get; } = [];
    }

    private sealed record Wall(int Id, List<Post> Posts);

    private sealed record Badge(int Id, Ref<Admin> Holder);

    private sealed class Guest() : User("guest");

    private sealed partial class UserMap(bool tablePerClass) : Configured<User>(map =>
    {
        map.Version();
        if (tablePerClass)
        {
            map.TablePerClass();
        }
    });

    private sealed partial class CustomerMap : Map<Customer>;

    private sealed partial class AdminMap : Map<Admin>;

    private sealed partial class RootMap : Map<Root>;

    private sealed partial class WallMap() : Configured<Wall>(map => map.Owns(w => w.Posts).KeepOrder());

    private sealed partial class BadgeMap : Map<Badge>;

    private sealed partial class LikeMap : Map<Like>;

    private sealed partial class SplitPostMap() : Configured<Post>(map => map.TablePerClass());

    private sealed partial class PlainPictureMap() : Configured<Picture>(map => map.Key(p => p.Id).Column("PostId"));
}
