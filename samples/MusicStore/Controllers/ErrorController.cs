using Microsoft.AspNetCore.Mvc;
using MusicStore.Web;

namespace MusicStore.Controllers;

/// <summary>A failed request is run again here, with its own method, status and body. Nothing is bound, since that body may be unreadable.</summary>
public sealed class ErrorController : PageController
{
    /// <summary>For a request that ended with a status and no page.</summary>
    [Route("/error")]
    [IgnoreAntiforgeryToken]
    public IActionResult Refused() => Show();

    /// <summary>For an exception. Its route skips the check of the login, which needs the store.</summary>
    [IgnoreAntiforgeryToken]
    public IActionResult Failed() => Show();

    private ViewResult Show()
    {
        if (Response.StatusCode < StatusCodes.Status400BadRequest)
        {
            Response.StatusCode = StatusCodes.Status404NotFound;
        }

        var (title, text) = Response.StatusCode switch
        {
            401 => ("Sign in first", "This page needs an account."),
            403 => ("Staff only", "Your account may not open this page."),
            404 => ("Off the chart", "There is no page at this address."),
            409 => ("Someone was quicker", "Another change came first, so yours was not made. Go back and try again."),
            429 => ("Too many tries", "Wait a minute, then try again."),
            < 500 => ("That did not work", "The address is wrong, or the form has expired. Go back, reload the page and try again."),
            503 => ("Back in a moment", "The shop cannot reach its records just now. Try again shortly."),
            _ => ("Something broke", "The fault is ours, and it has been logged."),
        };
        return View("Notice", new Notice(title, text, "/", "Browse albums"));
    }
}
