namespace MusicStore.Web;

/// <summary>Ties a cart to a browser, so that visitors can fill one before they sign in.</summary>
public static class CartCookie
{
    private const string Name = "cart";

    public static Guid Read(HttpContext http) => Guid.TryParse(http.Request.Cookies[Name], out var id) ? id : Guid.Empty;

    public static void Write(HttpContext http, Guid id) =>
        http.Response.Cookies.Append(
            Name,
            id.ToString(),
            new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = http.Request.IsHttps, MaxAge = TimeSpan.FromDays(30) });

    public static void Delete(HttpContext http) => http.Response.Cookies.Delete(Name);
}
