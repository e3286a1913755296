using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using MusicStore.Queries;

namespace MusicStore.Controllers;

[Authorize]
public sealed class CustomerController(InvoiceQuery invoices, MessageQuery messages) : PageController
{
    [HttpGetOrHead("/invoices")]
    public async Task<IActionResult> Invoices(int page = 1) => View(await invoices.ListAsync(CustomerId, page, Aborted));

    [HttpGetOrHead("/invoices/{id:int}")]
    public async Task<IActionResult> Invoice(int id) => ViewOrNotFound(await invoices.FindAsync(CustomerId, id, Aborted));

    [HttpGetOrHead("/messages")]
    public async Task<IActionResult> Messages(int page = 1) => View(await messages.InboxAsync(CustomerId, page, Aborted));
}
