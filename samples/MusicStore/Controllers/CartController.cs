using Microsoft.AspNetCore.Mvc;
using MusicStore.Queries;
using MusicStore.Services;
using MusicStore.Web;

namespace MusicStore.Controllers;

[Route("cart")]
public sealed class CartController(CartService service, CartQuery carts) : PageController
{
    private Guid CartId => CartCookie.Read(HttpContext);

    [HttpGetOrHead]
    public async Task<IActionResult> Index() => View(nameof(Index), await carts.GetAsync(CartId, Aborted));

    [HttpPost("tracks")]
    public Task<IActionResult> AddTrack(int trackId, string? returnUrl) =>
        ChangeAsync(async () => CartCookie.Write(HttpContext, await service.AddTrackAsync(CartId, trackId, Aborted)), $"{returnUrl}#track-{trackId}");

    [HttpPost("albums")]
    public Task<IActionResult> AddAlbum(int albumId) =>
        ChangeAsync(async () => CartCookie.Write(HttpContext, await service.AddAlbumAsync(CartId, albumId, Aborted)));

    [HttpPost("remove")]
    public Task<IActionResult> Remove(int trackId) => ChangeAsync(() => service.RemoveAsync(CartId, trackId, Aborted));

    [HttpPost("coupon")]
    public Task<IActionResult> UseCoupon(string? coupon) => ChangeAsync(() => service.UseCouponAsync(CartId, coupon ?? "", Aborted), "/cart#summary");

    private async Task<IActionResult> ChangeAsync(Func<Task> change, string? returnUrl = null) =>
        await TryAsync(change) ? LocalRedirect(LocalOr(returnUrl, "/cart")) : await Index();
}
