using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.Time.Testing;

namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed partial class RuleTests
{
    private static readonly DateTimeOffset Start = new(2030, 5, 6, 7, 8, 9, TimeSpan.Zero);

    [Theory, EveryStore]
    public async Task One_error_lists_every_broken_rule_by_member(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession(tenant: 1);
        session.Add(new Booking { Guest = new string('x', 31), Nights = 0, Adults = 0, Children = 9 });

        var error = await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync());

        Assert.Equal(["", "Adults", "Guest", "Nights"], error.Errors.Select(e => e.Member).Order());
        Assert.Equal(0, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task Timestamps_follow_the_clock_and_any_change_in_the_aggregate(string store)
    {
        var clock = new FakeTimeProvider(Start);
        await using var test = await CreateAsync(store, b => b.UseTime(clock));
        await using var session = test.Store.OpenSession(tenant: 1);
        var booking = new Booking();
        session.Add(booking);
        await session.SaveAsync();

        clock.Advance(TimeSpan.FromHours(1));
        booking.Extras.Add("cot");
        await session.SaveAsync();
        clock.Advance(TimeSpan.FromHours(1));
        await session.SaveAsync();

        Assert.Equal((Start, Start.AddHours(1)), (booking.Made, booking.Changed));
        await session.ReloadAsync(booking);
        Assert.Equal((Start, Start.AddHours(1)), (booking.Made, booking.Changed));
    }

    [Theory, EveryStore]
    public async Task A_soft_delete_keeps_the_row_and_all_it_owns_and_can_be_undone(string store)
    {
        await using var test = await CreateAsync(store, b => b.UseTime(new FakeTimeProvider(Start)));
        await using var session = test.Store.OpenSession(tenant: 1);
        var booking = new Booking { Extras = { "cot" } };
        session.Add(booking);
        session.Add(new Payment { Booking = booking });
        await session.SaveAsync();

        session.Remove(booking);
        await session.SaveAsync();
        session.Clear();

        var hidden = await (await session.GetAsync<Payment>(1)).Booking!;
        Assert.True(hidden is { Extras: ["cot"] } && hidden.Cancelled == Start);
        Assert.Null(await session.FindAsync<Booking>(booking.Id));
        Assert.Equal(0, await session.Query<Booking>().CountAsync());

        hidden.Cancelled = null;
        await session.SaveAsync();
        Assert.Same(hidden, await session.FindAsync<Booking>(booking.Id));
    }

    [Theory, EveryStore]
    public async Task An_upsert_neither_changes_nor_revives_a_row_that_a_filter_hides(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession(tenant: 1);
        await session.UpsertAsync(new Booking { Id = 7 }, b => b.Id);
        await session.UpsertAsync(new Booking { Id = 7, Guest = "Bo" }, b => b.Id);
        await session.Query<Booking>().DeleteAsync();

        var error = await Assert.ThrowsAsync<DuplicateKeyException>(() => session.UpsertAsync(new Booking { Id = 7, Guest = "Cy" }, b => b.Id));

        Assert.Contains("IgnoreFilter", error.Message);
        Assert.True(await session.Query<Booking>().IgnoreFilter("deleted").SingleAsync() is { Guest: "Bo", Cancelled: not null });
    }

    [Theory, EveryStore]
    public async Task Another_tenants_object_is_refused_by_every_write(string store)
    {
        await using var test = await CreateAsync(store);
        var theirs = new Booking { Guest = "theirs" };
        await test.Store.RunAsync(session => Task.Run(() => session.Add(theirs)), new RunOptions { Tenant = 2 });
        Assert.Equal(2, theirs.HotelId);

        await RefusedAsync<InvalidEntityException>(session => session.Add(new Booking { HotelId = 2 }));
        await RefusedAsync<DuplicateKeyException>(session => session.Add(new Booking { Id = theirs.Id }));
        await RefusedAsync<InvalidEntityException>(session => session.Add(new Payment { Booking = theirs }));
        await RefusedAsync<ForeignKeyException>(session => session.Add(new Payment { Booking = session.Reference<Booking>(theirs.Id) }));

        await using var session = test.Store.OpenSession(tenant: 1);
        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.UpsertAsync(new Booking { Id = theirs.Id }, b => b.Id));
        await Assert.ThrowsAsync<InvalidEntityException>(() => session.BulkInsertAsync([new Booking { HotelId = 2 }]));
        await Assert.ThrowsAsync<ForeignKeyException>(() => session.BulkInsertAsync([new Payment { Booking = theirs }]));
        await Assert.ThrowsAsync<ForeignKeyException>(() => session.UpsertAsync(new Payment { Id = 5, Booking = theirs }, p => p.Id));

        await using var all = test.Store.OpenSessionForAllTenants();
        Assert.Equal("theirs", (await all.Query<Booking>().SingleAsync()).Guest);
        Assert.Equal(0, await all.Query<Payment>().CountAsync());

        async Task RefusedAsync<TError>(Action<DataSession> change)
            where TError : Exception
        {
            await using var mine = test.Store.OpenSession(tenant: 1);
            change(mine);
            await Assert.ThrowsAsync<TError>(() => mine.SaveAsync());
        }
    }

    [Theory, EveryStore]
    public async Task A_tenants_class_needs_a_tenant_and_no_reference_may_cross_two(string store)
    {
        await using var test = await CreateAsync(store);
        await using DataSession none = test.Store.OpenSession(), all = test.Store.OpenSessionForAllTenants();
        none.Add(new Booking { HotelId = 1 });
        all.Add(new Payment { HotelId = 1, Booking = new Booking { HotelId = 2 } });

        await Assert.ThrowsAsync<QueryException>(() => none.SaveAsync());
        await Assert.ThrowsAsync<QueryException>(async () => await none.FindAsync<Booking>(1));
        Assert.Contains("another tenant", (await Assert.ThrowsAsync<InvalidEntityException>(() => all.SaveAsync())).Message);
    }

    [Theory, EveryStore]
    public async Task An_object_moves_to_another_tenant_only_with_what_it_refers_to(string store)
    {
        await using var test = await CreateAsync(store);
        await using var all = test.Store.OpenSessionForAllTenants();
        all.Add(new Payment { HotelId = 1, Booking = new Booking { HotelId = 1 } });
        await all.SaveAsync();
        all.Clear();
        var payment = await all.GetAsync<Payment>(1);

        payment.HotelId = 2;
        Assert.Equal("Booking", Assert.Single((await Assert.ThrowsAsync<InvalidEntityException>(() => all.SaveAsync())).Errors).Member);
        (await payment.Booking!).HotelId = 2;
        await all.SaveAsync();

        await using var second = test.Store.OpenSession(tenant: 2);
        Assert.Equal(1, await second.Query<Payment>().CountAsync(p => p.Booking!.Value.Guest == "Ann"));
    }

    private static Task<TestStore> CreateAsync(string store, Action<DataStoreBuilder>? more = null) => TestStore.CreateAsync(store, builder =>
    {
        builder.Map(new BookingMap(), new PaymentMap());
        more?.Invoke(builder);
    });

    public sealed class Booking : IValidatableObject
    {
        public int Id { get; init; }

        public int HotelId { get; set; }

        public string Guest { get; set; } = "Ann";

        public int Nights { get; set; } = 1;

        public int Adults { get; set; } = 1;

        public int Children { get; set; }

        public List<string> Extras { get; } = [];

        public DateTimeOffset Made { get; private set; }

        public DateTimeOffset Changed { get; private set; }

        public DateTimeOffset? Cancelled { get; set; }

        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            Children > 0 && Adults == 0 ? [new("Children come with an adult.", [nameof(Adults)])] : [];
    }

    public sealed class Payment
    {
        public int Id { get; init; }

        public int HotelId { get; set; }

        public Ref<Booking>? Booking { get; init; }
    }

    // doc: rules-map
    public sealed partial class BookingMap : Map<Booking>
    {
        protected override void Configure(MapBuilder<Booking> map)
        {
            map.Member(b => b.Guest).MaxLength(30);
            map.Member(b => b.Nights).Must(nights => nights > 0, "Book at least one night.");
            map.Rule(b => b.Adults + b.Children <= 6, "A room sleeps six.");
            map.CreatedAt(b => b.Made);
            map.UpdatedAt(b => b.Changed);
            map.SoftDelete(b => b.Cancelled);
            map.Tenant(b => b.HotelId);
        }
    }
    // end

    public sealed partial class PaymentMap : Map<Payment>
    {
        protected override void Configure(MapBuilder<Payment> map) => map.Tenant(p => p.HotelId);
    }
}
