namespace MusicStore.Web;

public static class SecurityHeaders
{
    /// <summary>The pages need no script and nothing from another site, so browsers are told to allow none.</summary>
    public static Task AddAsync(HttpContext http, RequestDelegate next)
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; script-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";

        // Links from mails carry tokens, which must not travel on.
        headers["Referrer-Policy"] = "same-origin";
        return next(http);
    }
}
