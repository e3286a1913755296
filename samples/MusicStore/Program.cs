using System.Globalization;
using MusicStore;
using MusicStore.Data.Seed;
using MusicStore.Web;
using Portolan;
using Portolan.Identity.AspNetCore;

if (args.Any(arg => arg is "--help" or "-h"))
{
    Console.WriteLine(ShopOptions.Usage);
    return 0;
}

if (ShopOptions.FindMistake(args) is { } mistake)
{
    return CannotStart($"{mistake} --help lists the options.");
}

// Forms and charts spell numbers one way, whatever the machine's language.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var builder = WebApplication.CreateBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
builder.Configuration["urls"] ??= "http://127.0.0.1:5080";
var options = new ShopOptions(builder.Configuration);
builder.Services.AddShop(options).AddShopPages(options);

await using var app = builder.Build();
try
{
    options.PrepareMail();
    await Seeder.PrepareAsync(app.Services.GetRequiredService<DataStore>(), TimeProvider.System);
}
catch (Exception error) when (error is PortolanException or ArgumentException)
{
    return CannotStart(error.Message);
}

app.UsePortolanStatementsPage();
app.UseWhen(IsApi, api => api.UseExceptionHandler().UseStatusCodePages().UsePortolanProblemDetails());
app.UseWhen(http => !IsApi(http), pages => pages.UseExceptionHandler(FailurePage()).UseStatusCodePagesWithReExecute("/error"));
app.Use(SecurityHeaders.AddAsync);
app.UseStaticFiles();
app.UseRouting();
app.UseAuthentication();
app.UseAuthorization();
app.MapControllers();
app.MapControllerRoute("failure", "failure", new { controller = "Error", action = "Failed" }).ShortCircuit();

// A page has many covers, and the short circuit spares each of them the check of the login.
app.MapMethods("/covers/{number:int:min(0)}.svg", [HttpMethods.Get, HttpMethods.Head], CoverArt.Serve).ShortCircuit().ExcludeFromDescription();
app.MapPortolanIdentity("/api/auth");
app.MapOpenApi();
app.MapHealthChecks("/health");

if (options.Staff.Count == 0)
{
    Console.WriteLine($"""
        To become staff, start the shop with --staff you@example.com and register that address.
        Mails, with the link that confirms it, are written to {options.Outbox}
        """);
}

try
{
    await app.RunAsync();
    return 0;
}
catch (Exception error) when (error is IOException or FormatException)
{
    // The port is taken, or --urls holds no address.
    return CannotStart(error.Message);
}

static int CannotStart(string reason)
{
    Console.Error.WriteLine($"The shop cannot start. {reason}");
    return 1;
}

static bool IsApi(HttpContext http) => http.Request.Path.StartsWithSegments("/api");

static ExceptionHandlerOptions FailurePage() => new()
{
    ExceptionHandlingPath = "/failure",
    StatusCodeSelector = error => error is StoreUnavailableException ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status500InternalServerError,
};
