using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Portolan.AspNetCore;

namespace Portolan;

/// <summary>Sets Portolan up in an ASP.NET Core application. Each part stands alone.</summary>
public static class PortolanWebExtensions
{
    /// <summary>
    /// Opens each request's <see cref="DataSession"/> for the tenant that <paramref name="tenant"/> finds, when the session is first
    /// asked for. Where it gives null, and outside a request, the session has no tenant, and the classes of tenants throw.
    /// </summary>
    public static IServiceCollection AddPortolanTenant(this IServiceCollection services, Func<HttpContext, object?> tenant)
    {
        ArgumentNullException.ThrowIfNull(tenant);
        return services.AddHttpContextAccessor().Replace(ServiceDescriptor.Scoped(provider =>
            new DataSessionOptions { Tenant = provider.GetRequiredService<IHttpContextAccessor>().HttpContext is { } http ? tenant(http) : null }));
    }

    /// <summary>Adds a check that reads from the <see cref="DataStore"/>. It gives up after five seconds.</summary>
    public static IHealthChecksBuilder AddPortolan(this IHealthChecksBuilder builder, string name = "portolan", IEnumerable<string>? tags = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        return builder.Add(new HealthCheckRegistration(name, provider => new StoreHealthCheck(provider.GetRequiredService<DataStore>()), null, tags, TimeSpan.FromSeconds(5)));
    }

    /// <summary>Describes the parameters and items of each endpoint that takes a <see cref="QueryFilter{T, TFields}"/>.</summary>
    public static OpenApiOptions AddPortolanFilters(this OpenApiOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return options.AddOperationTransformer(new FilterDescription());
    }

    /// <summary>
    /// Answers Portolan's errors from later middleware and endpoints with problem details: 400, 404, 409, 412, 422 or 503.
    /// They hold no class, table, statement or value. Other errors pass.
    /// </summary>
    public static IApplicationBuilder UsePortolanProblemDetails(this IApplicationBuilder app)
    {
        ArgumentNullException.ThrowIfNull(app);
        var logger = app.ApplicationServices.GetRequiredService<ILoggerFactory>().CreateLogger("Portolan.AspNetCore");
        return app.Use(new ProblemMiddleware(logger).InvokeAsync);
    }

    /// <summary>
    /// Serves a page with the statements and times of the latest requests, which points out repeated statements.
    /// Outside the Development environment it does nothing.
    /// </summary>
    public static IApplicationBuilder UsePortolanStatementsPage(this IApplicationBuilder app, string path = "/_portolan")
    {
        ArgumentNullException.ThrowIfNull(app);
        if (!app.ApplicationServices.GetRequiredService<IHostEnvironment>().IsDevelopment())
        {
            return app;
        }

        var recorder = new StatementRecorder(path);
        app.ApplicationServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopped.Register(recorder.Dispose);
        return app.Use(recorder.InvokeAsync);
    }
}
