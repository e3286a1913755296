using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Portolan;

/// <summary>An object's version as an ETag, so that a client's change cannot overwrite one that it has not seen.</summary>
public static class VersionTags
{
    /// <summary>Sends the version that the session last loaded or saved for an object.</summary>
    /// <exception cref="InvalidOperationException">The session does not track the object, or its map has no version.</exception>
    public static void SetETag(this HttpResponse response, DataSession session, object entity)
    {
        ArgumentNullException.ThrowIfNull(response);
        response.GetTypedHeaders().ETag = TagOf(session, entity);
    }

    /// <summary>
    /// Refuses a request whose <c>If-Match</c> names another version than the loaded one; a request with none passes.
    /// The save then checks that same version, so no change can slip in between.
    /// </summary>
    /// <exception cref="ConcurrencyConflictException">No tag matches. As problem details this is 412.</exception>
    /// <exception cref="InvalidOperationException">The session does not track the object, or its map has no version.</exception>
    public static void CheckIfMatch(this HttpRequest request, DataSession session, object entity)
    {
        ArgumentNullException.ThrowIfNull(request);
        var current = TagOf(session, entity);
        var header = request.Headers.IfMatch;
        if (header.Count > 0
            && !(EntityTagHeaderValue.TryParseStrictList(header, out var tags) && tags.Any(t => t.Equals(EntityTagHeaderValue.Any) || t.Compare(current, useStrongComparison: true))))
        {
            throw new ConcurrencyConflictException($"This {entity.GetType().Name} is not at the version that If-Match names. Read it again for its current ETag.");
        }
    }

    private static EntityTagHeaderValue TagOf(DataSession session, object entity)
    {
        ArgumentNullException.ThrowIfNull(session);
        ArgumentNullException.ThrowIfNull(entity);
        if (session.Context.Tracker.Find(entity) is not { HasRow: true } entry)
        {
            throw new InvalidOperationException($"This session knows no stored version of this {entity.GetType().Name}. Load it without ReadOnly(), or save it first.");
        }

        var version = entry.Layout.Version
            ?? throw new InvalidOperationException($"{entry.Model.Name} has no version. Call map.Version() in its map, or pass the root of its aggregate.");
        return new EntityTagHeaderValue(string.Create(CultureInfo.InvariantCulture, $"\"{entry.Stored(version).ToObject()}\""));
    }
}
