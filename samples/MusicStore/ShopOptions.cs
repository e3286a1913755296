using MusicStore.Domain.Sales;

namespace MusicStore;

/// <summary>The command line's options. Like all settings, they can also come from appsettings.json or the environment.</summary>
public sealed class ShopOptions(IConfiguration configuration)
{
    /// <summary><c>--store</c>: where the data is.</summary>
    public string Store => configuration["store"] ?? "sqlite:musicstore.db";

    /// <summary><c>--outbox</c>: the folder that takes the place of a mail server.</summary>
    public string Outbox => Path.GetFullPath(configuration["outbox"] ?? "outbox");

    /// <summary><c>--public-url</c>: what links in mails start with. The default is the address that the shop listens on.</summary>
    public string? PublicUrl => configuration["public-url"];

    /// <summary><c>--staff</c>: the addresses, between commas, whose accounts may use the back office.</summary>
    public IReadOnlyList<string> Staff => configuration["staff"]?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public bool IsStaff(string? email) => email is not null && Staff.Select(Customer.NormalizeEmail).Contains(Customer.NormalizeEmail(email));
}
