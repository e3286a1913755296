using System.Globalization;

namespace MusicStore.Web;

/// <summary>How the pages spell values.</summary>
public static class Format
{
    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    public static string Money(decimal amount) => amount.ToString("$#,0.00", Culture);

    public static string Count(long count, string noun) => string.Create(Culture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Date(DateTime date) => date.ToString("d MMM yyyy", Culture);

    public static string Time(DateTime utc) => utc.ToString("d MMM yyyy, HH:mm 'UTC'", Culture);

    public static string Month(int month) => Culture.DateTimeFormat.GetMonthName(month);

    public static string Clock(int milliseconds) => string.Create(Culture, $"{milliseconds / 60_000}:{milliseconds / 1000 % 60:00}");

    public static string Length(long milliseconds) =>
        milliseconds / 60_000 is var minutes && minutes < 60 ? $"{minutes} min" : $"{minutes / 60} h {minutes % 60} min";

    public static string Extent(int tracks, long milliseconds) => tracks == 0 ? "No tracks yet" : $"{Count(tracks, "track")} · {Length(milliseconds)}";

    /// <summary>Such as "Firefox on Linux". Browsers name their rivals too, so the most telling marks come first.</summary>
    public static string Device(string? userAgent)
    {
        string? Find(params (string Mark, string Name)[] marks) => Array.Find(marks, m => userAgent?.Contains(m.Mark, StringComparison.Ordinal) == true).Name;

        var browser = Find(("Edg", "Edge"), ("Firefox", "Firefox"), ("Chrome", "Chrome"), ("Safari", "Safari"));
        var system = Find(("Android", "Android"), ("iPhone", "iPhone"), ("iPad", "iPad"), ("Windows", "Windows"), ("Mac", "macOS"), ("Linux", "Linux"));
        return browser is not null && system is not null ? $"{browser} on {system}" : string.IsNullOrEmpty(userAgent) ? "Unknown device" : userAgent;
    }

    public static string AlbumCover(int? albumId) => $"/covers/{albumId ?? 0}.svg";

    public static string PlaylistCover(int playlistId) => AlbumCover(5000 + (playlistId % 5000));
}
