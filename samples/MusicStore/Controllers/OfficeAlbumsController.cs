using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using MusicStore.Domain.Catalogue;
using MusicStore.Queries;
using MusicStore.Services;
using MusicStore.Web;
using Portolan;

namespace MusicStore.Controllers;

[Authorize(Shopper.StaffPolicy)]
[Route("office/albums")]
public sealed class OfficeAlbumsController(CatalogueQuery catalogue, AlbumQuery albums, AlbumService service) : PageController
{
    [HttpGetOrHead]
    public async Task<IActionResult> Index(string? q, int page = 1) => View(await catalogue.GetAsync(new AlbumSearch(q, null, AlbumSort.Title, page), Aborted));

    [HttpGetOrHead("{id:int}")]
    public async Task<IActionResult> Edit(int id) => ViewOrNotFound(await albums.FindForEditorAsync(id, Aborted));

    [HttpPost("{id:int}")]
    public async Task<IActionResult> Edit(int id, AlbumForm form)
    {
        var tracks = form.Tracks?.ConvertAll(t => new TrackEdit(t.Id, t.Name ?? "", t.Price)) ?? [];
        try
        {
            if (!await TryAsync(() => service.EditAsync(id, form.Revision, form.Title ?? "", form.ArtistId, tracks, Aborted)))
            {
                return await Edit(id);
            }
        }
        catch (ConcurrencyConflictException)
        {
            Response.StatusCode = StatusCodes.Status409Conflict;
            return await albums.FindForEditorAsync(id, Aborted) is { } stored ? View("Conflict", new AlbumConflictPage(form, stored)) : NotFound();
        }

        Flash("The album is saved.");
        return RedirectToAction(nameof(Edit), new { id });
    }
}
