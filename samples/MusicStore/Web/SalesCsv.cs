using System.Globalization;
using System.Text;
using MusicStore.Queries;

namespace MusicStore.Web;

/// <summary>Writes each sale as it is read, so the size of the export does not matter.</summary>
public static class SalesCsv
{
    public static async Task WriteAsync(IAsyncEnumerable<SaleRecord> sales, Stream body)
    {
        // The byte-order mark tells spreadsheets that this is UTF-8.
        await using var writer = new StreamWriter(body, Encoding.UTF8, leaveOpen: true) { NewLine = "\r\n" };
        await writer.WriteLineAsync("Invoice,Date,First name,Last name,Email,City,Country,Tracks,Coupon,Total");
        await foreach (var sale in sales)
        {
            await writer.WriteLineAsync(string.Create(
                CultureInfo.InvariantCulture,
                $"{sale.Invoice},{sale.Date:yyyy-MM-dd},{Text(sale.FirstName)},{Text(sale.LastName)},{Text(sale.Email)},"
                + $"{Text(sale.City)},{Text(sale.Country)},{sale.Tracks},{Text(sale.Coupon)},{sale.Total:0.00}"));
        }
    }

    /// <summary>Quotes text, with an apostrophe before any that a spreadsheet would run as a formula.</summary>
    private static string Text(string? text)
    {
        var guard = text?.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..] ? "'" : "";
        return text is null ? "" : $"\"{guard}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
