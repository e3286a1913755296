using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.AspNetCore.Http;
using Portolan.Criteria;

namespace Portolan.AspNetCore;

/// <summary>An endpoint's allow-list, for code that does not know its types.</summary>
internal sealed record FilterMetadata(FilterRules Rules, Func<HttpRequest, object> Bind)
{
    /// <summary>That of an MVC action's parameter; null if it is no filter.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Only MVC comes this way, and it cannot be trimmed.")]
    public static FilterMetadata? Of(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(QueryFilter<,>)
            ? (FilterMetadata?)type.GetProperty(nameof(QueryFilter<,>.Metadata), BindingFlags.NonPublic | BindingFlags.Static)?.GetValue(null)
            : null;
}
