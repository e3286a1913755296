using System.Globalization;

namespace Portolan.Files.Tests.Reading;

public sealed class SpellingTests
{
    [Theory]
    [InlineData("Decimal", "1 234 567,89", "1234567.89")]
    [InlineData("Decimal", "1'234.5", "1234.5")]
    [InlineData("Decimal", "12,34,567.5", "1234567.5")]
    [InlineData("Decimal", "(€ 1,50)", "-1.5")]
    [InlineData("Decimal", "7,25-", "-7.25")]
    [InlineData("Decimal", "−.5", "-0.5")]
    [InlineData("Decimal", "0,125", "0.125")]
    [InlineData("Decimal", "1.234", "1.234")]
    [InlineData("Decimal", "NULL", null)]
    [InlineData("Decimal", "－１２３４．５", "-1234.5")]
    [InlineData("Text", "１２", "１２")]
    [InlineData("Large", "1,234", "1234")]
    [InlineData("Large", "1.234.567", "1234567")]
    [InlineData("Large", "007", "7")]
    [InlineData("Double", "1,5E+300", "1.5E+300")]
    [InlineData("DateTime", "Wed, 31 Jan 2024 23:30:00 GMT", "2024-01-31T23:30:00.0000000")]
    [InlineData("DateTime", "1/31/2024 1:05 pm", "2024-01-31T13:05:00.0000000")]
    [InlineData("DateTime", "2024-01-31 10:00:00.1234567", "2024-01-31T10:00:00.1234560")]
    [InlineData("Instant", "2024-01-31T01:00:00+0530", "2024-01-30T19:30:00.0000000+00:00")]
    [InlineData("Date", "20240131", "2024-01-31")]
    [InlineData("Date", "03.04.2024", "2024-04-03")]
    [InlineData("Date", "05/05/2024", "2024-05-05")]
    [InlineData("Date", "3-Sept-2024", "2024-09-03")]
    [InlineData("Date", "2024-01-31T00:00:00-05:00", "2024-01-31")]
    [InlineData("Time", "12:15 AM", "00:15:00.0000000")]
    [InlineData("Duration", "25:30", "1.01:30:00")]
    [InlineData("Duration", "PT90M", "01:30:00")]
    [InlineData("Rig", "KETCH", "Ketch")]
    [InlineData("Text", "007", "007")]
    [InlineData("Text", "NULL", "NULL")]
    public async Task A_usual_spelling_gives_its_value(string column, string text, string? expected)
    {
        await using var desk = new Desk().With($"Id,{column}\n1,\"{text}\"\n", "Everything");

        var value = typeof(Everything).GetProperty(column)!.GetValue(Assert.Single(await desk.ListAsync<Everything>(new EverythingMap())));
        Assert.Equal(expected, value is IFormattable known ? known.ToString(value is DateTime or DateTimeOffset or DateOnly or TimeOnly ? "O" : null, CultureInfo.InvariantCulture) : value);
    }

    [Theory]
    [InlineData("Decimal", "about 5")]
    [InlineData("Decimal", "1,23,4.5")]
    [InlineData("Decimal", "5%")]
    [InlineData("Decimal", "0.12345678901234567890123456789012")]
    [InlineData("Decimal", "1E-40")]
    [InlineData("Large", "1.5")]
    [InlineData("Large", "1.234")]
    [InlineData("Large", "1.000")]
    [InlineData("Large", "9223372036854775808")]
    [InlineData("Small", "256")]
    [InlineData("Double", "NaN")]
    [InlineData("Single", "1e39")]
    [InlineData("Flag", "maybe")]
    [InlineData("Date", "2023-02-29")]
    [InlineData("Date", "45322")]
    [InlineData("Date", "2024-01-31 10:00")]
    [InlineData("Instant", "0001-01-01T00:00:00+01:00")]
    [InlineData("Time", "24:00")]
    [InlineData("Duration", "P1M")]
    [InlineData("Guid", "1234")]
    [InlineData("Bytes", "not base64!")]
    [InlineData("Rig", "Yawl")]
    [InlineData("Tags", "[1,")]
    public async Task A_value_that_does_not_fit_is_refused_by_its_place(string column, string text)
    {
        await using var desk = new Desk().With($"Id,{column}\n1,\n2,\"{text}\"\n", "Everything");

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => desk.ListAsync<Everything>(new EverythingMap()));
        Assert.StartsWith($"{desk.PathOf("Everything")}, line 3, column 2 ({column}): ", error.Message);
    }

    [Theory]
    [InlineData("Id,Name,Since\n1,A,03/04/2024\n2,B,2024-01-31\n", "Since", "DateOrder")]
    [InlineData("Id,Name,Since\n1,A,31/01/24\n", "Since", "TwoDigitYearMax")]
    [InlineData("Id,Name,Credit\n1,A,\"1,234\"\n", "Credit", "DecimalSeparator")]
    [InlineData("Id;Name;Credit\n1;A;1.234\n", "Credit", "DecimalSeparator")]
    public async Task What_is_ambiguous_names_the_file_the_column_and_the_option(string text, string column, string option)
    {
        await using var desk = new Desk().With(text);

        Assert.Matches($@"^Supplier.csv, line 2, column 3 \({column}\): .*ambiguous.*FileStoreOptions.{option}", await desk.RefusalAsync());
    }

    [Fact]
    public async Task The_options_settle_it()
    {
        await using var desk = new Desk().With("Id;Name;Credit;Since\n1;A;1.234;03/04/50\n");
        var folder = desk.Folder;

        // doc: file-options
        var options = new FileStoreOptions { DateOrder = DateOrder.DayFirst, DecimalSeparator = ',', TwoDigitYearMax = 2049 };
        await using var store = new DataStoreBuilder().UseFiles(folder, FileFormat.Csv, options).Map(new SupplierMap()).Build();
        // end

        await using var session = store.OpenSession();
        var supplier = await session.GetAsync<Supplier>(1);
        Assert.Equal((1234m, new DateOnly(1950, 4, 3)), (supplier.Credit, supplier.Since));
    }

    [Fact]
    public async Task One_plain_value_settles_its_column_wherever_it_stands()
    {
        await using var desk = new Desk().With("Id;Name;Credit;Since\n1;A;1.234;03/04/2024\n2;B;2,5;01/31/2024\n");

        Assert.Equal("1|A|-|1234|2024-03-04|-\n2|B|-|2.5|2024-01-31|-", await desk.ReadAsync());
    }

    [Fact]
    public async Task Dates_in_both_orders_are_refused()
    {
        await using var desk = new Desk().With("Id,Name,Since\n1,A,31/01/2024\n2,B,01/31/2024\n");

        Assert.StartsWith("Supplier.csv, line 3, column 3 (Since): ", await desk.RefusalAsync());
    }
}
