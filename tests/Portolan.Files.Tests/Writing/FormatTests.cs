namespace Portolan.Files.Tests.Writing;

/// <summary>The files under Formats are as this version writes them. Every later version must read them.</summary>
public sealed class FormatTests
{
    public static string SamplePath(FileFormat format) => Path.Combine(AppContext.BaseDirectory, "Formats", $"Everything.{format.ToString().ToLowerInvariant()}");

    [Theory]
    [InlineData(FileFormat.Csv)]
    [InlineData(FileFormat.Json)]
    [InlineData(FileFormat.Xml)]
    public async Task The_checked_in_sample_is_read_and_written_as_it_is(FileFormat format)
    {
        await using var written = new Desk(format);
        await written.Open(new EverythingMap()).RunAsync(session => Task.Run(() => Array.ForEach(Rows(), session.Add)));
        await using var sample = new Desk(format);
        File.Copy(SamplePath(format), sample.PathOf("Everything"));

        var read = await sample.ListAsync<Everything>(new EverythingMap());
        Assert.Equal(Rows().Length, read.Count);
        Assert.All(Rows().Zip(read), pair => Everything.AssertSame(pair.First, pair.Second));
        Assert.Equal(File.ReadAllBytes(SamplePath(format)), File.ReadAllBytes(written.PathOf("Everything")));
    }

    private static Everything[] Rows() =>
    [
        new()
        {
            Id = 1,
            Text = "=Zoë, \"the\" <b>\n\u001B",
            Flag = true,
            Small = 255,
            Large = long.MinValue,
            Single = 0.1f,
            Double = 1e21,
            Decimal = -1.125m,
            Guid = new("0192a1b2-c3d4-7e5f-8a9b-0c1d2e3f4a5b"),
            DateTime = new DateTime(2024, 2, 29, 13, 14, 15, 123, 456),
            Instant = new DateTimeOffset(2024, 2, 29, 23, 0, 0, TimeSpan.Zero),
            Date = new(2024, 4, 3),
            Time = new(9, 30),
            Duration = -new TimeSpan(1, 2, 3, 4),
            Rig = Rig.Ketch,
            Bytes = [0xFB, 0, 1],
            Tags = ["a", "b"],
        },
        new() { Id = 2, Text = "", Bytes = [] },
        new() { Id = 3 },
    ];
}
