using System.Collections.Frozen;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using MusicStore.Queries;

namespace MusicStore.Web;

/// <summary>What every page shows of its visitor.</summary>
public sealed record Shopper(string? Email, bool IsStaff, IReadOnlySet<int> CartTracks)
{
    public const string StaffPolicy = "staff";

    public static Shopper Of(ViewDataDictionary viewData) => viewData[nameof(Shopper)] as Shopper ?? new(null, false, FrozenSet<int>.Empty);
}

/// <summary>Hands the <see cref="Shopper"/> to each view, so that no view has to query.</summary>
public sealed class ShopperFilter(CartQuery carts, ShopOptions options) : IAsyncResultFilter
{
    public async Task OnResultExecutionAsync(ResultExecutingContext context, ResultExecutionDelegate next)
    {
        // The page for a failure must not need the store.
        var http = context.HttpContext;
        if (context.Result is ViewResult view && http.Response.StatusCode < StatusCodes.Status500InternalServerError)
        {
            var email = http.User.Identity?.Name;
            view.ViewData[nameof(Shopper)] = new Shopper(email, options.IsStaff(email), await carts.TrackIdsAsync(CartCookie.Read(http), http.RequestAborted));
        }

        await next();
    }
}
