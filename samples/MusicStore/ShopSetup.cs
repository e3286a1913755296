using MusicStore.Data;
using MusicStore.Domain.Sales;
using MusicStore.Queries;
using MusicStore.Services;
using MusicStore.Web;
using Portolan;
using Portolan.Identity;
using Portolan.Identity.AspNetCore;

namespace MusicStore;

public static class ShopSetup
{
    /// <summary>The model layer: the store, the services and the queries. It needs no web server.</summary>
    public static IServiceCollection AddShop(this IServiceCollection services, ShopOptions options)
    {
        services.AddHybridCache();
        return services
            .AddSingleton(TimeProvider.System)
            .AddPortolan(store => store.UseShop(options.Store).MapIdentities().UseCache("musicstore"))
            .AddPortolanIdentity()
            .AddScoped<IAccountProvider, AccountService>()
            .AddScoped<AlbumService>()
            .AddScoped<AlbumViewService>()
            .AddScoped<CartService>()
            .AddScoped<CheckoutService>()
            .AddScoped<MessageService>()
            .AddScoped<AlbumQuery>()
            .AddScoped<CartQuery>()
            .AddScoped<CatalogueQuery>()
            .AddScoped<CustomerQuery>()
            .AddScoped<InvoiceQuery>()
            .AddScoped<LoginQuery>()
            .AddScoped<MessageQuery>()
            .AddScoped<PlaylistQuery>()
            .AddScoped<SalesQuery>()
            .AddScoped<TrackQuery>();
    }

    /// <summary>The pages, the API and signing in.</summary>
    public static IServiceCollection AddShopPages(this IServiceCollection services, ShopOptions options)
    {
        services.AddControllersWithViews(mvc => mvc.ModelBindingMessageProvider.SetValueMustNotBeNullAccessor(_ => "Fill this in."));
        services.AddAuthentication().AddPortolanCookie(login =>
        {
            login.LoginPath = "/account/sign-in";
            login.ValidateIdentifier = email => Customer.IsValidEmail(email) ? null : $"Use an email address of at most {Customer.MaxEmailLength} characters.";
        });
        services.AddAuthorizationBuilder().AddPolicy(Shopper.StaffPolicy, policy => policy.RequireAssertion(context => options.IsStaff(context.User.Identity?.Name)));
        services.AddHealthChecks().AddPortolan();
        return services
            .AddSingleton(options)
            .AddSingleton<IIdentityMailer, Outbox>()
            .AddProblemDetails()
            .AddOpenApi(document => document.AddPortolanFilters());
    }
}
