using System.Globalization;
using System.Net;
using System.Text.Json.Serialization;

namespace Portolan.Conformance.Tests.Mapping;

public sealed partial class ScalarTests
{
    private static readonly Values Least = new(
        1, false, byte.MinValue, sbyte.MinValue, short.MinValue, ushort.MinValue, int.MinValue, uint.MinValue, long.MinValue, ulong.MinValue, -1.5f, double.MinValue,
        decimal.MinValue, ' ', "", Guid.Empty, new(1000, 1, 1), new(1000, 1, 1, 0, 0, 0, TimeSpan.Zero), new(1000, 1, 1), TimeOnly.MinValue, TimeSpan.FromDays(-4000),
        new("/a b", UriKind.Relative), Size.Small, Rights.None);

    private static readonly Values Greatest = new(
        2, true, byte.MaxValue, sbyte.MaxValue, short.MaxValue, ushort.MaxValue, int.MaxValue, uint.MaxValue, long.MaxValue, ulong.MaxValue, 0.1f, double.MaxValue,
        0.0000000000000000000000000001m, 'ß', "'; -- 𝄞\\", Guid.AllBitsSet, new(9999, 12, 31, 23, 59, 59, 999, 999), new(2024, 2, 29, 1, 2, 3, TimeSpan.FromHours(5.5)), DateOnly.MaxValue,
        new(23, 59, 59, 999, 999), new(4000, 1, 2, 3, 4, 5), new("https://example.org/?q=1"), Size.Large, Rights.Read | Rights.Own);

    public enum Size : byte
    {
        Small,
        Large = 200,
    }

    [Flags]
    public enum Rights : long
    {
        None = 0,
        Read = 1,
        Own = 1L << 40,
    }

    [Theory, EveryStore]
    public async Task Every_scalar_type_comes_back_at_its_extremes(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new ValuesMap()));
        await test.SeedAsync(Least with { }, Greatest with { });

        Assert.Equal([Least, Greatest], await test.ListAsync<Values>(v => true));
        await test.AssertLoadsUnchangedAsync<Values>();
        var g = Greatest;
        Assert.Equal([g], await test.ListAsync<Values>(v =>
            v.Flag && v.Byte == g.Byte && v.SByte == g.SByte && v.Short == g.Short && v.UShort == g.UShort && v.Int == g.Int && v.UInt == g.UInt && v.Long == g.Long
            && v.ULong == g.ULong && v.Float == g.Float && v.Double == g.Double && v.Decimal == g.Decimal && v.Letter == g.Letter && v.Text == g.Text && v.Guid == g.Guid
            && v.Moment == g.Moment && v.Instant == g.Instant && v.Day == g.Day && v.Time == g.Time && v.Span == g.Span && v.Link == g.Link && v.Size == g.Size && v.Rights == g.Rights));
    }

    [Theory, EveryStore]
    public async Task Null_differs_from_zero_false_and_empty(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new OptionalsMap()));
        await test.SeedAsync(new Optionals { Id = 1 });
        Assert.Equivalent(new Optionals { Id = 1 }, await test.ReadAsync<Optionals>(1), strict: true);

        var changed = await test.ChangeAsync<Optionals>(1, o => (o.Number, o.Flag, o.Text, o.Bytes, o.Size) = (0, false, "", [], Size.Small));

        Assert.Equivalent(new Optionals { Id = 1, Number = 0, Flag = false, Text = "", Bytes = [], Size = Size.Small }, changed, strict: true);
    }

    [Theory, EveryStore]
    public async Task An_edit_inside_a_byte_array_is_saved(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new OptionalsMap()));
        await test.SeedAsync(new Optionals { Id = 1, Bytes = [0, 1, 255] });

        Assert.Equal([0, 7, 255], (await test.ChangeAsync<Optionals>(1, o => o.Bytes![1] = 7)).Bytes);
    }

    [Theory, EveryStore]
    public async Task Converted_members_are_saved_and_queried_through_their_converter(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new DeviceMap()));
        var seen = new DateTime(2025, 3, 30, 1, 30, 0, DateTimeKind.Utc);
        await test.SeedAsync(new Device(IPAddress.Loopback) { Size = Size.Large, Price = 2.5m, SeenAt = seen }, new Device(IPAddress.IPv6Loopback) { Size = (Size)7 });

        var device = Assert.Single(await test.ListAsync<Device>(d => d.Address == IPAddress.Loopback && d.Size == Size.Large));

        Assert.Equal(IPAddress.Loopback, device.Address);
        Assert.Equal("2.50", device.Price.ToString(CultureInfo.InvariantCulture));
        Assert.Equal((seen, DateTimeKind.Utc), (device.SeenAt, device.SeenAt!.Value.Kind));
        Assert.Equal((Size)7, Assert.Single(await test.ListAsync<Device>(d => d.SeenAt == null)).Size);
        await test.AssertLoadsUnchangedAsync<Device>();
    }

    [Theory, EveryStore]
    public async Task An_edit_inside_a_json_value_is_saved(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new DeviceMap()));
        var device = new Device(IPAddress.Loopback) { Settings = new("é\"", [1]) };
        await test.SeedAsync(device, new Device(IPAddress.Any));

        var changed = await test.ChangeAsync<Device>(device.Id, d => d.Settings!.Ports.Add(2));

        Assert.Equivalent(new Settings("é\"", [1, 2]), changed.Settings, strict: true);
        Assert.Equal(IPAddress.Any, Assert.Single(await test.ListAsync<Device>(d => d.Settings == null)).Address);
        await test.AssertLoadsUnchangedAsync<Device>();
    }

    [Theory, EveryStore]
    public async Task Values_past_their_limits_are_refused_together_and_nothing_is_saved(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new DeviceMap()));

        var error = await Assert.ThrowsAsync<InvalidEntityException>(() =>
            test.SeedAsync(new Device(IPAddress.Any), new Device(IPAddress.Loopback) { Name = new('x', 21), Price = 0.001m }));

        Assert.Contains("Device.Name", error.Message);
        Assert.Contains("Device.Price", error.Message);
        Assert.Empty(await test.ListAsync<Device>(d => true));
    }

    [Theory, EveryStore]
    public async Task A_unique_member_refuses_a_second_row(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new DeviceMap()));
        await test.SeedAsync(new Device(IPAddress.Any));

        await Assert.ThrowsAsync<DuplicateKeyException>(() => test.SeedAsync(new Device(IPAddress.Any)));
    }

    public sealed record Settings(string Theme, List<int> Ports);

    public sealed class Device(IPAddress address)
    {
        public int Id { get; private set; }

        public IPAddress Address { get; } = address;

        public string Name { get; set; } = "";

        public Size Size { get; set; }

        public decimal Price { get; set; }

        public DateTime? SeenAt { get; set; }

        public Settings? Settings { get; set; }
    }

    // doc: mapping-members
    public sealed partial class DeviceMap : Map<Device>
    {
        protected override void Configure(MapBuilder<Device> map)
        {
            map.Member(d => d.Name).Column("Label").MaxLength(20);
            map.Member(d => d.Price).Precision(10, 2);
            map.Member(d => d.Size).AsText();
            map.Member(d => d.SeenAt).Utc();
            map.Member(d => d.Address).Convert(a => a.ToString(), IPAddress.Parse).MaxLength(45).Unique();
            map.Member(d => d.Settings).AsJson(DeviceJson.Default.Settings);
            map.Index(d => d.Size, d => d.SeenAt);
        }
    }
    // end

    [JsonSerializable(typeof(Settings))]
    private sealed partial class DeviceJson : JsonSerializerContext;

    private sealed record Values(
        int Id, bool Flag, byte Byte, sbyte SByte, short Short, ushort UShort, int Int, uint UInt, long Long, ulong ULong, float Float, double Double, decimal Decimal,
        char Letter, string Text, Guid Guid, DateTime Moment, DateTimeOffset Instant, DateOnly Day, TimeOnly Time, TimeSpan Span, Uri Link, Size Size, Rights Rights);

    private sealed class Optionals
    {
        public int Id { get; init; }

        public int? Number { get; set; }

        public bool? Flag { get; set; }

        public string? Text { get; set; }

        public byte[]? Bytes { get; set; }

        public Size? Size { get; set; }
    }

    private sealed partial class ValuesMap : Map<Values>;

    private sealed partial class OptionalsMap : Map<Optionals>;
}
