using System.Collections.Immutable;
using Microsoft.Extensions.Time.Testing;
using Portolan.Conformance.Tests.Mapping;

namespace Portolan.Conformance.Tests.UnitOfWork;

/// <summary>Immutable records, which change by being replaced.</summary>
public sealed partial class ReplacementTests
{
    private readonly FakeTimeProvider _clock = new();

    [Theory, EveryStore]
    public async Task A_copy_of_a_part_keeps_its_own_parts_and_what_refers_to_it(string store)
    {
        await using var test = await CreateAsync(store);

        var course = await test.ChangeAsync<Course>(1, c => c.Units[0] = c.Units[0] with { Title = "Knots" });

        Assert.True(course is { Version: 2, Units: [{ Id: 1, Title: "Knots", Lessons: [{ Id: 1, Topic: "Bowline" }] }] });
    }

    [Theory, EveryStore]
    public async Task A_copy_of_a_root_carries_on_its_row_and_its_version(string store)
    {
        await using var test = await CreateAsync(store);
        await using DataSession session = test.Store.OpenSession(), late = test.Store.OpenSession();
        var (course, stale) = (await session.GetAsync<Course>(1), await late.GetAsync<Course>(1));
        _clock.Advance(TimeSpan.FromDays(1));

        var copy = course with { Name = "Rigging" };
        session.Remove(course);
        session.Add(copy);
        await session.SaveAsync();

        Assert.Same(copy, await session.GetAsync<Course>(1));
        Assert.True(await test.ReadAsync<Course>(1) is { Name: "Rigging", Version: 2, Units: [{ Lessons: [_] }] } stored && stored.CreatedAt == course.CreatedAt);
        late.Remove(stale);
        late.Add(stale with { Name = "Late" });
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => late.SaveAsync());

        copy.Units[0] = copy.Units[0] with { Lessons = [] };
        await session.SaveAsync();
        Assert.True(await test.ReadAsync<Course>(1) is { Version: 3, Units: [{ Lessons: [] }] });
    }

    [Theory, EveryStore]
    public async Task A_rollback_brings_the_replaced_object_back(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var course = await session.GetAsync<Course>(1);
        var unit = course.Units[0];

        await using (await session.BeginTransactionAsync())
        {
            course.Units[0] = unit with { Title = "Knots" };
            await session.SaveAsync();
        }

        Assert.Same(unit, Assert.Single(course.Units));
        Assert.Same(unit, await session.GetAsync<Unit>(1));
        Assert.Equal("Ropes", (await test.ReadAsync<Unit>(1)).Title);
    }

    [Theory, EveryStore]
    public async Task The_version_that_a_copy_carries_is_the_one_that_is_checked(string store)
    {
        await using var test = await CreateAsync(store);
        await test.ChangeAsync<Course>(1, c => c.Units.Add(new(0, "Tides", [])));
        await using var session = test.Store.OpenSession();
        var course = await session.GetAsync<Course>(1);

        session.Remove(course);
        session.Add(course with { Name = "From an old form", Version = 1 });

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
    }

    [Theory, EveryStore]
    public async Task References_lead_to_the_copy_until_a_rollback(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new RoomMap(), new ExamMap()));
        await using var session = test.Store.OpenSession();
        var room = new Room(Guid.NewGuid(), "Loft", "Up the stairs");
        var exam = new Exam(0, room, room);
        session.Add(exam);
        await session.SaveAsync();
        var copy = room with { Name = "Attic" };

        await using (await session.BeginTransactionAsync())
        {
            session.Remove(room);
            session.Add(copy);
            await session.SaveAsync();

            Assert.All([exam.Room, exam.Spare.Value], found => Assert.Same(copy, found));
            var statements = session.StatementCount;
            await session.SaveAsync();
            Assert.Equal(statements, session.StatementCount);
        }

        Assert.All([exam.Room, exam.Spare.Value], found => Assert.Same(room, found));
    }

    [Theory, EveryStore]
    public async Task A_copy_keeps_a_lazy_member_and_the_columns_that_its_map_leaves_out(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new RoomMap(), new PublicRoomMap()));
        var key = Guid.NewGuid();
        await test.SeedAsync(new Room(key, "Loft", "Up the stairs") { DoorCode = "1234" });
        await using DataSession session = test.Store.OpenSession(), later = test.Store.OpenSession();
        var rooms = session.Repository<Room>("public");
        var room = await rooms.GetAsync(key);

        rooms.Remove(room);
        rooms.Add(room with { Name = "Attic" });
        await session.SaveAsync();

        var stored = await later.GetAsync<Room>(key);
        Assert.Equal(("Attic", "Up the stairs", "1234"), (stored.Name, await stored.Directions, stored.DoorCode));
    }

    [Theory, EveryStore]
    public async Task Replacements_can_trade_unique_values(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new RoomMap()));
        await using var session = test.Store.OpenSession();
        Room loft = new(Guid.NewGuid(), "Loft", "Up"), cellar = new(Guid.NewGuid(), "Cellar", "Down");
        session.Add(loft);
        session.Add(cellar);
        await session.SaveAsync();

        session.Remove(loft);
        session.Remove(cellar);
        session.Add(loft with { Name = "Cellar" });
        session.Add(cellar with { Name = "Loft" });
        await session.SaveAsync();

        Assert.Equal("Cellar", (await test.ReadAsync<Room>(loft.Id)).Name);
    }

    [Theory, EveryStore]
    public async Task An_object_with_a_column_that_the_store_fills_is_inserted_anew(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new TicketMap()));
        await test.SeedAsync(new Ticket());
        await test.ChangeAsync<Ticket>(1, t => t.Status = "used");
        await using var session = test.Store.OpenSession();

        session.Remove(await session.GetAsync<Ticket>(1));
        session.Add(new Ticket { Id = 1 });
        await session.SaveAsync();

        Assert.True(await test.ReadAsync<Ticket>(1) is { Status: "new", Version: 3 });
    }

    [Theory, EveryStore]
    public async Task A_copy_neither_takes_its_originals_lazy_list_nor_loses_its_links(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new ClubMap(), new PupilMap()));
        await test.SeedAsync(new Club(0, "Chess", [new Pupil(0, [])]));
        await using var session = test.Store.OpenSession();
        var club = await session.GetAsync<Club>(1);
        var twin = club with { Id = 0 };

        session.Add(twin);
        Assert.Contains("one owner", (await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync())).Message);
        session.Remove(twin);
        session.Remove(club);
        session.Add(club with { Name = "Go" });
        Assert.Contains("Await it first", (await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync())).Message);
        await club.Pupils;
        await session.SaveAsync();

        Assert.Equal("Go", Assert.Single(await test.ListAsync<Club>(c => c.Pupils.Any())).Name);
    }

    private async Task<TestStore> CreateAsync(string store)
    {
        var test = await TestStore.CreateAsync(store, b => b.Map(new CourseMap(), new MarkMap()).UseTime(_clock));
        await test.SeedAsync(new Course(0, "Sailing", [new(0, "Ropes", [new(0, "Bowline")])]));
        await test.SeedAsync(new Mark(0, UnitId: 1));
        return test;
    }

    public sealed record Course(int Id, string Name, List<Unit> Units, int Version = 0, DateTime CreatedAt = default);

    public sealed record Unit(int Id, string Title, ImmutableList<Lesson> Lessons);

    public sealed record Lesson(int Id, string Topic);

    public sealed record Mark(int Id, int UnitId);

    public sealed record Room(Guid Id, string Name, Ref<string> Directions)
    {
        public string? DoorCode { get; init; }
    }

    public sealed record Exam(int Id, Room Room, Ref<Room> Spare);

    public sealed class Ticket
    {
        public int Id { get; init; }

        public string Status { get; set; } = "";

        public int Version { get; init; }
    }

    public sealed record Club(int Id, string Name, RefList<Pupil> Pupils);

    public sealed record Pupil(int Id, RefList<Club> Clubs);

    public sealed partial class ClubMap : Map<Club>;

    public sealed partial class PupilMap : Map<Pupil>;

    public sealed partial class RoomMap : Map<Room>
    {
        protected override void Configure(MapBuilder<Room> map) => map.Member(r => r.Name).MaxLength(20).Unique();
    }

    public sealed partial class PublicRoomMap : Map<Room>
    {
        protected override void Configure(MapBuilder<Room> map)
        {
            map.Named("public");
            map.Ignore(r => r.DoorCode);
        }
    }

    public sealed partial class ExamMap : Map<Exam>;

    public sealed partial class TicketMap : Map<Ticket>
    {
        protected override void Configure(MapBuilder<Ticket> map)
        {
            map.Member(t => t.Status).MaxLength(10).Default("new").FilledOnInsert();
            map.Version();
        }
    }

    public sealed partial class CourseMap : Map<Course>
    {
        protected override void Configure(MapBuilder<Course> map)
        {
            map.Version();
            map.CreatedAt();
        }
    }

    public sealed partial class MarkMap : Map<Mark>
    {
        protected override void Configure(MapBuilder<Mark> map) => map.Member(m => m.UnitId).References<Unit>();
    }
}
