using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using MusicStore.Domain;
using MusicStore.Web;
using Portolan;
using Portolan.Identity.AspNetCore;

namespace MusicStore.Controllers;

/// <summary>What the controllers of pages share. Each of their forms must bring its antiforgery token.</summary>
[AutoValidateAntiforgeryToken]
[TypeFilter<ShopperFilter>]
[ApiExplorerSettings(IgnoreApi = true)]
public abstract class PageController : Controller
{
    protected int CustomerId => User.GetAccountId()?.ToInt32() ?? throw new InvalidOperationException("This action needs [Authorize].");

    protected CancellationToken Aborted => HttpContext.RequestAborted;

    public override void OnActionExecuted(ActionExecutedContext context)
    {
        int? status = context.Exception switch
        {
            QueryException => StatusCodes.Status400BadRequest,
            EntityNotFoundException => StatusCodes.Status404NotFound,
            ConcurrencyConflictException => StatusCodes.Status409Conflict,
            _ => null,
        };
        if (status is not null)
        {
            (context.Result, context.ExceptionHandled) = (StatusCode(status.Value), true);
        }
    }

    protected IActionResult ViewOrNotFound(object? page) => page is null ? NotFound() : View(page);

    /// <summary>Keeps an address from a request from leading to another site, or from breaking the header that carries it.</summary>
    protected string LocalOr(string? url, string fallback) => Url.IsLocalUrl(url) && url.All(c => c is > ' ' and <= '~') ? url : fallback;

    /// <summary>Shows a message at the top of the next page.</summary>
    protected void Flash(string message) => TempData["Flash"] = message;

    /// <summary>Runs a change. If it is refused, the reasons go beside their fields and the result is false.</summary>
    protected async Task<bool> TryAsync(Func<Task> change)
    {
        try
        {
            if (ModelState.IsValid)
            {
                await change();
                return true;
            }
        }
        catch (RuleException refused)
        {
            foreach (var violation in refused.Violations)
            {
                ModelState.AddModelError(violation.Field, violation.Message);
            }
        }

        Response.StatusCode = StatusCodes.Status422UnprocessableEntity;
        return false;
    }
}
