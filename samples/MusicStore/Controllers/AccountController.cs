using Microsoft.AspNetCore.Mvc;
using MusicStore.Queries;
using MusicStore.Web;
using Portolan.Identity;
using Portolan.Identity.AspNetCore;

namespace MusicStore.Controllers;

/// <summary>The pages for the flows that <c>/api/auth</c> offers as JSON. Opening a mailed link spends nothing.</summary>
[Route("account")]
public sealed class AccountController(IdentityFlows flows, LoginQuery logins) : PageController
{
    private const string NoLogin = "The email or password is wrong, or the address is not confirmed yet.";

    private static readonly Notice SpentConfirmation =
        new("This link is used or too old", "If you have confirmed your address, sign in. If not, register again for a new link.", "/account/sign-in", "Sign in");

    private static readonly Notice SpentReset = new("This link is used or too old", "A link works once, and for an hour.", "/account/forgot", "Ask for a new one");

    [HttpGetOrHead("register")]
    public IActionResult Register(string? returnUrl) => View(model: returnUrl);

    [HttpPost("register")]
    public async Task<IActionResult> Register(AccountForm form) =>
        Done(await flows.RegisterAsync(HttpContext, form.Email ?? "", form.Password ?? "")) ? ToMailed(form.ReturnUrl) : View(model: form.ReturnUrl);

    [HttpGetOrHead("mailed")]
    public IActionResult Mailed() =>
        View("Notice", new Notice("Check your mail", "If that address can be used, a link is on its way. This sample writes its mails as files in the outbox folder."));

    [HttpGetOrHead("verify")]
    public Task<IActionResult> Verify(string? token) => FormForAsync(token, TokenPurpose.Verification, SpentConfirmation);

    [HttpPost("verify")]
    public async Task<IActionResult> Verify(AccountForm form) =>
        Done(await flows.VerifyAsync(HttpContext, form.Token ?? "", form.Password ?? "")) ? ToSignIn("Your address is confirmed. Sign in to go on.") : View(model: form.Token);

    [HttpGetOrHead("sign-in")]
    public IActionResult SignIn(string? returnUrl) => View(nameof(SignIn), returnUrl);

    [HttpPost("sign-in")]
    public async Task<IActionResult> Enter(AccountForm form) =>
        Done(await flows.LoginAsync(HttpContext, form.Email ?? "", form.Password ?? "")) ? LocalRedirect(LocalOr(form.ReturnUrl, "/")) : SignIn(form.ReturnUrl);

    [HttpGetOrHead("forgot")]
    public IActionResult Forgot(string? returnUrl) => View(model: returnUrl);

    [HttpPost("forgot")]
    public async Task<IActionResult> Forgot(AccountForm form) =>
        Done(await flows.ForgotAsync(HttpContext, form.Email ?? "")) ? ToMailed(form.ReturnUrl) : View(model: form.ReturnUrl);

    [HttpGetOrHead("reset")]
    public Task<IActionResult> Reset(string? token) => FormForAsync(token, TokenPurpose.Reset, SpentReset);

    [HttpPost("reset")]
    public async Task<IActionResult> Reset(AccountForm form) =>
        Done(await flows.ResetAsync(HttpContext, form.Token ?? "", form.Password ?? "")) ? ToSignIn("Your password is changed. Sign in with the new one.") : View(model: form.Token);

    /// <summary>Nobody should think up a password for a link that cannot take it.</summary>
    private async Task<IActionResult> FormForAsync(string? token, TokenPurpose purpose, Notice spent)
    {
        if (await logins.IsLiveAsync(token ?? "", purpose, Aborted))
        {
            return View(model: token);
        }

        Response.StatusCode = StatusCodes.Status410Gone;
        return View("Notice", spent);
    }

    private bool Done(FlowResult result)
    {
        if (result.Message is { } problem)
        {
            Response.StatusCode = result.StatusCode;
            ModelState.AddModelError("", result.StatusCode == StatusCodes.Status401Unauthorized ? NoLogin : problem);
        }

        return result.Succeeded;
    }

    private RedirectToActionResult ToMailed(string? returnUrl)
    {
        if (Url.IsLocalUrl(returnUrl))
        {
            ReturnCookie.Write(HttpContext, returnUrl);
        }

        return RedirectToAction(nameof(Mailed));
    }

    private RedirectToActionResult ToSignIn(string message)
    {
        Flash(message);
        return RedirectToAction(nameof(SignIn), new { returnUrl = ReturnCookie.Take(HttpContext) });
    }
}
