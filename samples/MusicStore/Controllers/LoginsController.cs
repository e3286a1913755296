using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using MusicStore.Queries;
using MusicStore.Web;
using Portolan.Identity;
using Portolan.Identity.AspNetCore;

namespace MusicStore.Controllers;

[Authorize]
[Route("account/logins")]
public sealed class LoginsController(LoginQuery logins, IdentificationService identification) : PageController
{
    [HttpGetOrHead]
    public async Task<IActionResult> Index() => View(await logins.ListAsync(CustomerId, User.GetLoginId(), Aborted));

    [HttpPost("end")]
    public async Task<IActionResult> End(Guid id)
    {
        await identification.EndLoginAsync(CustomerId, id, Aborted);
        Flash("That login has ended.");
        return RedirectToAction(nameof(Index));
    }

    [HttpPost("end-others")]
    public async Task<IActionResult> EndOthers()
    {
        Flash($"{Format.Count(await identification.EndLoginsOfAccountAsync(CustomerId, User.GetLoginId(), Aborted), "login")} ended.");
        return RedirectToAction(nameof(Index));
    }

    [HttpPost("/account/sign-out")]
    public async Task<IActionResult> Leave()
    {
        await HttpContext.SignOutAsync();
        CartCookie.Delete(HttpContext);
        Flash("You are signed out.");
        return LocalRedirect("/");
    }
}
