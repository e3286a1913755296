using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;
using Portolan.AspNetCore;

namespace Portolan;

/// <summary>
/// The request's query string, read by the allow-list <typeparamref name="TFields"/>. Take it as a parameter of a minimal API's
/// handler or of an MVC action. What is not allowed throws a <see cref="QueryException"/> before the handler runs.
/// </summary>
[QueryFilterBinding]
[ValidateNever]
[SuppressMessage("Design", "CA1000", Justification = "ASP.NET Core finds these static members by name.")]
public sealed class QueryFilter<T, TFields> : QueryFilter<T>, IEndpointParameterMetadataProvider
    where T : class
    where TFields : QueryFields<T>, new()
{
    private static readonly TFields Fields = new();

    private QueryFilter(HttpRequest request)
        : base(Fields.Parse(request.QueryString.Value))
    {
    }

    internal static FilterMetadata Metadata { get; } = new(Fields.Rules, request => new QueryFilter<T, TFields>(request));

    /// <summary>Binds the parameter of a minimal API. ASP.NET Core calls it.</summary>
    public static ValueTask<QueryFilter<T, TFields>> BindAsync(HttpContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        return new(new QueryFilter<T, TFields>(context.Request));
    }

    static void IEndpointParameterMetadataProvider.PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) => builder.Metadata.Add(Metadata);
}
