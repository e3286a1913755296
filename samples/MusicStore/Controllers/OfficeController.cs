using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using MusicStore.Queries;
using MusicStore.Services;
using MusicStore.Web;

namespace MusicStore.Controllers;

[Authorize(Shopper.StaffPolicy)]
[Route("office")]
public sealed class OfficeController(SalesQuery sales, MessageQuery messages, MessageService messaging) : PageController
{
    [HttpGetOrHead]
    public async Task<IActionResult> Sales(int? year) => View(await sales.ReportAsync(year, Aborted));

    [HttpGetOrHead("sales.csv")]
    public IResult Export() => Results.Stream(body => SalesCsv.WriteAsync(sales.StreamAsync(Aborted), body), "text/csv; charset=utf-8", "sales.csv");

    [HttpGetOrHead("messages")]
    public async Task<IActionResult> Messages() => View(nameof(Messages), await messages.ForOfficeAsync(Aborted));

    [HttpPost("messages")]
    public async Task<IActionResult> Send(MessageForm form)
    {
        var recipients = 0;
        if (!await TryAsync(async () => recipients = await messaging.SendAsync(form.Country ?? "", form.Subject ?? "", form.Body ?? "", Aborted)))
        {
            return await Messages();
        }

        Flash($"Sent to {Format.Count(recipients, "customer")} in {form.Country}.");
        return RedirectToAction(nameof(Messages));
    }
}
