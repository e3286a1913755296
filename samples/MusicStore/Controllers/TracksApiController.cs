using Microsoft.AspNetCore.Mvc;
using MusicStore.Domain.Catalogue;
using MusicStore.Queries;
using Portolan;

namespace MusicStore.Controllers;

[ApiController]
[Route("api/tracks")]
[Tags("Tracks")]
public sealed class TracksApiController(TrackQuery tracks) : ControllerBase
{
    [HttpGet]
    public async Task<LinkedPage<FieldRow>> List(QueryFilter<Track, TrackFields> filter, CancellationToken cancellationToken) =>
        (await tracks.ListAsync(filter, cancellationToken)).WithLinks(Request);

    [HttpGet("{id:int}")]
    public async Task<ActionResult<TrackDetails>> Find(int id, CancellationToken cancellationToken) =>
        await tracks.FindAsync(id, cancellationToken) is { } track ? track : NotFound();
}
