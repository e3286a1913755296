namespace MusicStore.Web;

/// <summary>Remembers where a visitor was going while they fetch a mailed link, which cannot carry that.</summary>
public static class ReturnCookie
{
    private const string Name = "return";

    public static void Write(HttpContext http, string url) =>
        http.Response.Cookies.Append(
            Name,
            url,
            new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = http.Request.IsHttps, MaxAge = TimeSpan.FromHours(8) });

    public static string? Take(HttpContext http)
    {
        http.Response.Cookies.Delete(Name);
        return http.Request.Cookies[Name];
    }
}
