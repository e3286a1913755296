using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Portolan.Identity.AspNetCore;

/// <summary>Adds identities to a web application.</summary>
public static class IdentityWebSetup
{
    /// <summary>
    /// Adds the scheme <see cref="IdentityWebOptions.Scheme"/>, so that <c>[Authorize]</c> works, with <see cref="IdentityFlows"/> and
    /// the purge of expired rows.
    /// </summary>
    public static AuthenticationBuilder AddPortolanCookie(this AuthenticationBuilder builder, Action<IdentityWebOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        builder.Services.AddPortolanIdentity();
        builder.Services.TryAddSingleton<ClientLimiter>();
        builder.Services.TryAddSingleton<LoginCookie>();
        builder.Services.TryAddSingleton(provider => new IdentityFlows(provider));
        builder.Services.AddHostedService<ExpiredRowPurger>();

        // Without reflection, an OpenAPI document could not otherwise describe the endpoints' bodies.
        builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Add(IdentityJson.Default));
        return builder.AddScheme<IdentityWebOptions, LoginCookieHandler>(IdentityWebOptions.Scheme, configure);
    }

    /// <summary>
    /// Maps POST <c>register</c>, <c>verify</c>, <c>login</c>, <c>forgot</c>, <c>reset</c> and <c>logout</c>, and GET <c>me</c>.
    /// The application must register an <see cref="IIdentityMailer"/> and an <see cref="IAccountProvider"/>.
    /// </summary>
    public static RouteGroupBuilder MapPortolanIdentity(this IEndpointRouteBuilder routes, string prefix = "/api/auth")
    {
        ArgumentNullException.ThrowIfNull(routes);
        var services = routes.ServiceProvider;
        var known = services.GetRequiredService<IServiceProviderIsService>();
        Require<IdentityFlows>(known, "Call AddAuthentication().AddPortolanCookie().");
        Require<IIdentityMailer>(known, "Register a class that sends the mails.");
        Require<IAccountProvider>(known, "Register a class that gives a verified identity its account.");

        var group = routes.MapGroup(prefix).AllowAnonymous();
        ActivatorUtilities.CreateInstance<IdentityEndpoints>(services).Map(group);
        return group;
    }

    private static void Require<T>(IServiceProviderIsService known, string fix)
    {
        if (!known.IsService(typeof(T)))
        {
            throw new InvalidOperationException($"The identity endpoints cannot be mapped, because no {typeof(T).Name} is registered. {fix}");
        }
    }
}
