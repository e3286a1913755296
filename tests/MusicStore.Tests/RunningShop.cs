using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Portolan;
using Portolan.Testing;

namespace MusicStore.Tests;

/// <summary>The whole application on a loopback port, started through its own entry point.</summary>
internal sealed partial class RunningShop : WebApplicationFactory<Program>
{
    public const string Staff = "staff@example.com";
    public const string Password = "seven gulls over the quay";

    private readonly TempFolder _folder = new();
    private readonly string _store;

    /// <param name="store">Makes the <c>--store</c> option from a folder that is deleted afterwards. The default is a new SQLite file.</param>
    public RunningShop(Func<TempFolder, string>? store = null)
    {
        _store = store?.Invoke(_folder) ?? $"sqlite:{_folder.File("shop.db")}";
        UseKestrel(0);
        StartServer();
        Url = Services.GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>()!.Addresses.Single();
    }

    public string Url { get; }

    public DataStore Store => Services.GetRequiredService<DataStore>();

    public string[] Mails() => Directory.Exists(_folder.File("outbox")) ? [.. Directory.GetFiles(_folder.File("outbox")).Order().Select(File.ReadAllText)] : [];

    /// <summary>The link in the latest mail to an address.</summary>
    public string LinkFor(string email) => Link().Match(Mails().Last(mail => mail.StartsWith($"To: {email}", StringComparison.Ordinal))).Value;

    public string TokenFor(string email) => Uri.UnescapeDataString(LinkFor(email).Split("token=")[1]);

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _folder.Dispose();
    }

    protected override void ConfigureWebHost(IWebHostBuilder builder) => builder
        .UseSetting("store", _store)
        .UseSetting("outbox", _folder.File("outbox"))
        .UseSetting("staff", Staff)
        .UseSetting("urls", "http://127.0.0.1:0")
        .UseSetting("hostBuilder:reloadConfigOnChange", "false")
        .ConfigureLogging(logging => logging.AddFilter("Microsoft.Hosting.Lifetime", LogLevel.Warning).AddFilter("Portolan.Identity", LogLevel.Error));

    [GeneratedRegex(@"http\S+token=\S+")]
    private static partial Regex Link();
}
