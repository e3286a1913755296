using System.Text;
using CsCheck;

namespace Portolan.Files.Tests.Writing;

public sealed class PropertyTests
{
    private static readonly string[] Awkward =
    [
        ",", ";", "\t", "\"", "'", "\r", "\n", "\r\n", " ", "=", "-", "@", "#", "\\", "<", ">", "&", "]]>", "_x005F_", "_x001B", "_", "\u001B", "\u0085", "\u00A0", "\u2028",
        "\uFEFF", "\uFFFF", "😀", "é", "sep=;", "NULL", "007", "1,234", "{", "}", "[", "]", ":", "/*", "//", "<!--", "</", "/>", "&#13;", "Id",
    ];

    private static readonly Gen<string> Text = Gen.OneOf(Gen.OneOfConst(Awkward), Gen.Int[1, 0x10FFFF].Where(Rune.IsValid).Select(char.ConvertFromUtf32), Gen.Char['\u0001', '\u007F'].Select(c => $"{c}"))
        .Array[0, 6].Select(string.Concat);

    private static readonly Gen<long> Moments = Gen.Long[0, DateTime.MaxValue.Ticks / 10].Select(n => n * 10);

    private static int Rounds => TestRun.IsLong ? 500 : 25;

    public static TheoryData<FileFormat, string?> Starts => new()
    {
        { FileFormat.Csv, null },
        { FileFormat.Csv, "Title\r\ndecimal;Extra;ID;text;Date\r\n2,5;x;-1;a;31/01/2024\r\n1.234;y;-2;b;03/04/2024" },
        { FileFormat.Csv, "Id\tDouble\n-1\t1.234\n" },
        { FileFormat.Json, null },
        { FileFormat.Json, "{\"é\": [\r\n  {\r\n    \"id\": -1,\r\n    \"decimal\": \"2,5\"\r\n  },]}" },
        { FileFormat.Xml, null },
        { FileFormat.Xml, "<r>\r\n<s id='-1' decimal='2,5'/>\r<s id='-2' decimal='1.234' text='😀'/></r>" },
    };

    [Theory, MemberData(nameof(Starts))]
    public async Task Whatever_is_saved_over_whatever_was_there_is_what_the_next_store_reads(FileFormat format, string? start)
    {
        var random = new PCG(1, (ulong)(start?.Length ?? 0));
        await using var desk = start is null ? new Desk(format) : new Desk(format).With(start, "Everything");
        for (var round = 0; round < Rounds; round++)
        {
            await using var store = desk.Open(new EverythingMap());
            await using var session = store.OpenSession();
            var kept = await session.Query<Everything>().ToListAsync();
            foreach (var row in kept.ToList().Where(_ => random.Next(4) == 0))
            {
                session.Remove(row);
                kept.RemoveAll(other => other.Id == row.Id);
            }

            for (var i = 0; i < 6; i++)
            {
                kept.Add(new());
                session.Add(kept[^1]);
            }

            kept.ForEach(row => Change(row, random));
            await session.SaveAsync();

            await using var next = desk.Open(new EverythingMap());
            await using var reader = next.OpenSession();
            var read = await reader.Query<Everything>().OrderBy(e => e.Id).ToListAsync();
            Assert.Equal(kept.Count, read.Count);
            Assert.All(kept.OrderBy(e => e.Id).Zip(read), pair => Everything.AssertSame(pair.First, pair.Second));
        }
    }

    [Theory]
    [InlineData(FileFormat.Csv)]
    [InlineData(FileFormat.Json)]
    [InlineData(FileFormat.Xml)]
    public async Task A_damaged_file_gives_our_own_error_or_rows_that_survive_a_save(FileFormat format)
    {
        var random = new PCG(2, (ulong)format);
        await using var desk = new Desk(format);
        var whole = File.ReadAllBytes(FormatTests.SamplePath(format));
        var (refused, accepted) = (0, 0);
        for (var round = 0; round < Rounds * 12; round++)
        {
            var damaged = Damage(Damage(whole, random), random);
            File.WriteAllBytes(desk.PathOf("Everything"), damaged);
            await using var store = desk.Open(new EverythingMap());
            await using var session = store.OpenSession();
            List<Everything> rows;
            try
            {
                rows = await session.Query<Everything>().ToListAsync();
            }
            catch (PortolanException error)
            {
                // Valid JSON of the wrong shape is found by the member's converter, which knows no file.
                Assert.Matches(error is MappingException ? "Everything.Tags" : @"Everything\.\w+, line \d+, column \d+", error.Message);
                Assert.Equal(damaged, File.ReadAllBytes(desk.PathOf("Everything")));
                refused++;
                continue;
            }

            rows.ForEach(row => (row.Text, row.Large) = (row.Text is null ? "new" : null, 7));
            await session.SaveAsync();
            Assert.All(rows.Zip(await desk.ListAsync<Everything>(new EverythingMap())), pair => Everything.AssertSame(pair.First, pair.Second));
            accepted++;
        }

        Assert.True(refused > 0 && accepted > 0);
    }

    private static byte[] Damage(byte[] bytes, PCG random)
    {
        var at = (int)random.Next((uint)bytes.Length + 1);
        var end = Math.Min(bytes.Length, at + (int)random.Next(12));
        return random.Next(6) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..at], (byte)random.Next(256), .. bytes[at..]],
            3 => [.. bytes[..end], .. bytes[at..]],
            4 => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Awkward[random.Next((uint)Awkward.Length)]), .. bytes[at..]],
            _ => bytes,
        };
    }

    private static void Change(Everything row, PCG random)
    {
        row.Text = Maybe(row.Text, Text.Select(t => (string?)t));
        row.Flag = MaybeValue(row.Flag, Gen.Bool);
        row.Small = MaybeValue(row.Small, Gen.Byte);
        row.Large = MaybeValue(row.Large, Gen.OneOf(Gen.Long, Gen.OneOfConst(long.MinValue, long.MaxValue)));
        row.Single = MaybeValue(row.Single, Gen.Float.Where(float.IsFinite));
        row.Double = MaybeValue(row.Double, Gen.OneOf(Gen.Double.Where(double.IsFinite), Gen.Int[-9999, 9999].Select(n => n / 1000.0)));
        row.Decimal = MaybeValue(row.Decimal, Gen.OneOf(Gen.Decimal, Gen.Int[-9999, 9999].Select(n => n / 1000m), Gen.OneOfConst(decimal.MinValue, 1e-28m)));
        row.Guid = MaybeValue(row.Guid, Gen.Guid);
        row.DateTime = MaybeValue(row.DateTime, Moments.Select(t => new DateTime(t)));
        row.Instant = MaybeValue(row.Instant, Moments.Select(t => new DateTimeOffset(t, TimeSpan.Zero)));
        row.Date = MaybeValue(row.Date, Moments.Select(t => DateOnly.FromDateTime(new(t))));
        row.Time = MaybeValue(row.Time, Moments.Select(t => TimeOnly.FromDateTime(new(t))));
        row.Duration = MaybeValue(row.Duration, Gen.Long.Select(t => new TimeSpan(t / 10 * 10)));
        row.Rig = MaybeValue(row.Rig, Gen.Int[-1, 2].Select(n => (Rig)n));
        row.Bytes = Maybe(row.Bytes, Gen.Byte.Array[0, 5].Select(b => (byte[]?)b));
        row.Tags = Maybe(row.Tags, Text.Array[0, 2].Select(t => (string[]?)t));

        T? Maybe<T>(T? old, Gen<T?> values) => random.Next(4) switch { 0 => default, 1 => old, _ => values.Generate(random, null, out _) };

        T? MaybeValue<T>(T? old, Gen<T> values)
            where T : struct => Maybe(old, values.Select(v => (T?)v));
    }
}
