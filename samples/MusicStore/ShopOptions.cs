using MusicStore.Domain.Sales;

namespace MusicStore;

/// <summary>The command line's options. Like all settings, they can also come from appsettings.json or the environment.</summary>
public sealed class ShopOptions(IConfiguration configuration)
{
    public const string Usage = """
        A music shop built on Portolan.

          --store STORE       sqlite:PATH, postgresql:CONNECTION, mysql:CONNECTION, memory,
                              csv:FOLDER, json:FOLDER or xml:FOLDER (sqlite:musicstore.db)
          --staff ADDRESSES   Addresses, between commas, that may use the back office
          --outbox FOLDER     Where mails are written (outbox)
          --urls URL          Where to listen (http://127.0.0.1:5080)
          --public-url URL    What links in mails start with (the address it listens on)
        """;

    private static readonly HashSet<string> Names = new(
        [
            "store", "staff", "outbox", "public-url", "AllowedHosts", "https_port", "ForwardedHeaders_Enabled",
            .. typeof(WebHostDefaults).GetFields().Select(key => key.GetValue(null)).OfType<string>(),
        ],
        StringComparer.OrdinalIgnoreCase);

    /// <summary><c>--store</c>: where the data is.</summary>
    public string Store => configuration["store"] ?? "sqlite:musicstore.db";

    /// <summary><c>--outbox</c>: the folder that takes the place of a mail server.</summary>
    public string Outbox => Path.GetFullPath(configuration["outbox"] ?? "outbox");

    /// <summary><c>--public-url</c>: what links in mails start with. The default is the address that the shop listens on.</summary>
    public string? PublicUrl => configuration["public-url"];

    /// <summary><c>--staff</c>: the addresses, between commas, whose accounts may use the back office.</summary>
    public IReadOnlyList<string> Staff => configuration["staff"]?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>Configuration passes over what it does not know, so a misspelt <c>--store</c> would open the default file.</summary>
    /// <returns>What is wrong, or null. It quotes no value, since one may hold a password.</returns>
    public static string? FindMistake(string[] args)
    {
        for (var i = 0; i < args.Length; i++)
        {
            var parts = args[i].Split('=', 2);
            var name = parts[0] switch
            {
                ['-', '-', .. var rest] => rest,
                ['/', .. var rest] => rest,
                _ => parts.Length == 2 ? parts[0] : "",
            };

            if (!Names.Contains(name) && !IsSetting(name) && !IsSection(args[i]))
            {
                return args[i].StartsWith('-')
                    ? $"There is no option {parts[0]}."
                    : $"Argument {i + 1} belongs to no option. Put a value that holds spaces in quotes.";
            }

            if (parts.Length == 1 && (++i == args.Length || args[i].StartsWith("--", StringComparison.Ordinal)))
            {
                return $"{parts[0]} needs a value.";
            }
        }

        return null;

        // Such as Logging:LogLevel:Default, but not a connection string that has lost its --store.
        static bool IsSetting(string name) => name.Split(':') is [not ("store" or "postgresql" or "mysql"), _, ..];

        // A test host passes --Logging= beside --Logging:LogLevel=...
        bool IsSection(string arg) => arg is [.. var section, '='] && args.Any(other => other.StartsWith($"{section}:", StringComparison.Ordinal));
    }

    public bool IsStaff(string? email) => email is not null && Staff.Select(Customer.NormalizeEmail).Contains(Customer.NormalizeEmail(email));

    /// <summary>A mail that fails is only logged, lest it tell who has an account. So what would spoil every mail is refused at the start.</summary>
    public void PrepareMail()
    {
        if (PublicUrl is not null && !(Uri.TryCreate(PublicUrl, UriKind.Absolute, out var site) && site is { Scheme: "http" or "https", Query: "", Fragment: "" }))
        {
            throw new ArgumentException("--public-url takes an address such as https://shop.example.");
        }

        try
        {
            Directory.CreateDirectory(Outbox);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ArgumentException($"--outbox takes a folder that the shop can write to. {error.Message}", error);
        }
    }
}
