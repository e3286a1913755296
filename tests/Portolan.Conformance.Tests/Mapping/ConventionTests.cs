using System.Globalization;

namespace Portolan.Conformance.Tests.Mapping;

public sealed partial class ConventionTests
{
    private enum State
    {
        Draft,
        Sent,
    }

    [Theory, EveryStore]
    public async Task A_convention_holds_for_every_member_of_its_type(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Offer { Id = 1, Price = new(1.5m, "EUR"), Fees = [new(2, "USD")], Needs = new(1, 2), Sent = DateTime.UnixEpoch, Events = [new("made")] });

        var offer = Assert.Single(await test.ListAsync<Offer>(o => o.Price.Amount < 2 && o.Needs == new Version(1, 2) && o.State == State.Draft));

        Assert.Equal(["1.50", "2.00"], new[] { offer.Price, offer.Fees[0] }.Select(m => m.Amount.ToString(CultureInfo.InvariantCulture)));
        Assert.Equal(DateTimeKind.Utc, offer.Sent!.Value.Kind);
        Assert.Empty(offer.Events);
        await Assert.ThrowsAsync<InvalidEntityException>(() => test.ChangeAsync<Offer>(1, o => o.Fees.Add(new(1, "EURO"))));
    }

    [Theory, EveryStore]
    public async Task A_map_overrides_a_convention(string store)
    {
        await using var test = await CreateAsync(store, map => map.Member(o => o.Price.Amount).Precision(12, 4));
        await test.SeedAsync(new Offer { Id = 1, Price = new(0.1234m, "EUR") });

        Assert.Equal(0.1234m, (await test.ReadAsync<Offer>(1)).Price.Amount);
    }

    [Theory, EveryStore]
    public async Task Empty_text_is_null_in_the_store_and_still_empty_in_queries(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Offer { Id = 1, Title = "", Remark = "" }, new Offer { Id = 2, Title = "x", Remark = "y" });

        var offer = Assert.Single(await test.ListAsync<Offer>(o => o.Title == "" && o.Title.Length == 0 && o.Remark == null));

        Assert.Equal(("", null), (offer.Title, offer.Remark));
        await test.AssertLoadsUnchangedAsync<Offer>();
    }

    [Theory, EverySqlStore]
    public async Task Conventions_decide_what_other_programs_see(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Offer { State = State.Sent, Needs = new(1, 2) });

        await test.Database.ExecuteAsync("update offer set remark = 'seen' where title is null and state = 'Sent' and needs = '1.2' and price_currency = 'EUR'");

        Assert.Single(await test.ListAsync<Offer>(o => o.Remark == "seen"));
    }

    private static Task<TestStore> CreateAsync(string store, Action<MapBuilder<Offer>>? configure = null) => TestStore.CreateAsync(store, builder =>
    {
        // doc: mapping-conventions
        builder.UseNaming(Naming.SnakeCase).UseConventions(all =>
        {
            all.EnumsAsText().EmptyTextAsNull();
            all.ForType<DateTime>().Utc();
            all.ForType<Version>().Convert(v => v.ToString(), Version.Parse).MaxLength(50);
            all.ForType<Money>().Member(m => m.Amount).Precision(12, 2);
            all.ForType<Money>().Member(m => m.Currency).MaxLength(3);
            all.ForType<List<DomainEvent>>().Ignore();
        });
        // end
        builder.Map(new OfferMap(configure));
    });

    private readonly record struct Money(decimal Amount, string Currency);

    private sealed record DomainEvent(string Name);

    private sealed class Offer
    {
        public int Id { get; init; }

        public string Title { get; init; } = "";

        public string? Remark { get; init; }

        public State State { get; init; }

        public Money Price { get; init; } = new(0, "EUR");

        public Version? Needs { get; init; }

        public DateTime? Sent { get; init; }

        public List<Money> Fees { get; init; } = [];

        public List<DomainEvent> Events { get; init; } = [];
    }

    private sealed partial class OfferMap(Action<MapBuilder<Offer>>? configure) : Configured<Offer>(configure);
}
