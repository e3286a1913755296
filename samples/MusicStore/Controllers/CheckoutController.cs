using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using MusicStore.Queries;
using MusicStore.Services;
using MusicStore.Web;

namespace MusicStore.Controllers;

[Authorize]
[Route("checkout")]
public sealed class CheckoutController(CheckoutService checkout, CartQuery carts, CustomerQuery customers) : PageController
{
    [HttpGetOrHead]
    public async Task<IActionResult> Index() =>
        await carts.GetAsync(CartCookie.Read(HttpContext), Aborted) is { Lines.Count: > 0 } cart && await customers.FindAsync(CustomerId, Aborted) is { } customer
            ? View(nameof(Index), new CheckoutPage(cart, customer))
            : LocalRedirect("/cart");

    [HttpPost]
    public async Task<IActionResult> Place(CheckoutForm form)
    {
        var order = new Order(
            form.CartId, form.AgreedTotal, form.FirstName ?? "", form.LastName ?? "", new(form.Street, form.City, form.State, form.PostalCode, form.Country));
        var invoiceId = 0;
        if (!await TryAsync(async () => invoiceId = await checkout.PlaceAsync(CustomerId, order, Aborted)))
        {
            return await Index();
        }

        Flash("Thank you. Your order is complete.");
        return LocalRedirect($"/invoices/{invoiceId}");
    }
}
