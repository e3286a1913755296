using System.Globalization;

namespace Portolan.Servers.Tests.PostgreSql;

public sealed class NumericTests
{
    [Fact]
    public async Task Numerics_of_every_size_are_read_as_decimal_parses_them()
    {
        await using var test = await Notes.CreateAsync();
        await using var session = test.Store.OpenSession();
        var random = new Random(4);
        string Digits(int most) => new(random.GetItems<char>("0000123456789", random.Next(most + 1)));
        var numbers = Enumerable.Range(0, 3000).Select(n => $"{(n % 2 == 0 ? "-" : "")}0{Digits(n < 1500 ? 9 : 28)}.{Digits(n < 1500 ? 12 : 50)}")
            .Concat(["0", "0.0000", "10000", "0.00000001", "9999999999999999", "79228162514264337593543950335"]).ToList();

        var read = await session.Sql<decimal>($"SELECT n::numeric FROM string_to_table({string.Join(' ', numbers)}, ' ') AS n").ToListAsync();

        Assert.Equal(numbers.Select(n => decimal.Parse(n, CultureInfo.InvariantCulture)), read);
    }

    [Theory]
    [InlineData("NaN")]
    [InlineData("79228162514264337593543950336")]
    public async Task A_numeric_that_no_decimal_holds_is_an_error(string number)
    {
        await using var test = await Notes.CreateAsync();
        await using var session = test.Store.OpenSession();

        await Assert.ThrowsAnyAsync<PortolanException>(() => session.Sql<decimal>($"SELECT {number}::numeric").ToListAsync());
    }

    [Fact]
    public async Task The_remainder_of_doubles_is_exact()
    {
        await using var test = await Notes.CreateAsync();
        int[] ranks = [0, 1, -7, 1000, int.MaxValue];
        await test.SeedAsync(ranks.Select(rank => new Note("") { Rank = rank }));
        await using var session = test.Store.OpenSession();

        foreach (var divisor in new[] { 0.1, -2.5, 1e-300, 3e300 })
        {
            Assert.Equal(ranks.Select(r => r * 1.1 % divisor), await session.Query<Note>().OrderBy(n => n.Id).Select(n => n.Rank!.Value * 1.1 % divisor).ToListAsync());
        }
    }
}
