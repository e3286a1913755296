using Microsoft.AspNetCore.Mvc;
using MusicStore.Queries;
using MusicStore.Services;

namespace MusicStore.Controllers;

public sealed class CatalogueController(CatalogueQuery catalogue, AlbumQuery albums, PlaylistQuery playlists, AlbumViewService views) : PageController
{
    [HttpGetOrHead("/")]
    [HttpGetOrHead("/albums", Order = 1)]
    public async Task<IActionResult> Index([FromQuery] AlbumSearch search) =>
        ModelState.IsValid ? View(await catalogue.GetAsync(search, Aborted)) : BadRequest();

    [HttpGetOrHead("/albums/{id:int}")]
    public async Task<IActionResult> Album(int id)
    {
        if (await albums.FindAsync(id, Aborted) is not { } page)
        {
            return NotFound();
        }

        if (HttpMethods.IsGet(Request.Method))
        {
            await views.CountVisitAsync(id, Aborted);
        }

        return View(page);
    }

    [HttpGetOrHead("/playlists")]
    public async Task<IActionResult> Playlists() => View(await playlists.ListAsync(Aborted));

    [HttpGetOrHead("/playlists/{id:int}")]
    public async Task<IActionResult> Playlist(int id, int page = 1) => ViewOrNotFound(await playlists.FindAsync(id, page, Aborted));
}
