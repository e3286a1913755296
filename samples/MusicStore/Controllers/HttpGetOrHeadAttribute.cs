using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Mvc.Routing;

namespace MusicStore.Controllers;

/// <summary>Routes a page. <c>[HttpGet]</c> would answer 405 to the HEAD that monitors and link checkers send.</summary>
public sealed class HttpGetOrHeadAttribute([StringSyntax("Route")] string? template = null) : HttpMethodAttribute(["GET", "HEAD"], template);
