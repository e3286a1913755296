using Microsoft.AspNetCore.Mvc;
using MusicStore.Web;

namespace MusicStore.Controllers;

public sealed class ErrorController : PageController
{
    /// <summary>A failed request is run again at this address, with its own method and whatever token it had.</summary>
    [Route("/error/{status:int:range(400,599)}")]
    [IgnoreAntiforgeryToken]
    public IActionResult Show(int status)
    {
        Response.StatusCode = status;
        var (title, text) = status switch
        {
            403 => ("Staff only", "Your account may not open this page."),
            404 => ("Off the chart", "There is no page at this address."),
            429 => ("Too many tries", "Wait a minute, then try again."),
            < 500 => ("That did not work", "The address is wrong, or the form has expired. Go back, reload the page and try again."),
            503 => ("Back in a moment", "The shop cannot reach its records just now. Try again shortly."),
            _ => ("Something broke", "The fault is ours, and it has been logged."),
        };
        return View("Notice", new Notice(title, text, "/", "Browse albums"));
    }
}
