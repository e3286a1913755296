using System.CommandLine;
using System.Data.Common;

namespace Portolan.Tool;

/// <summary>A store as the user wrote it. No message quotes any of a connection string, which may hold a password anywhere if it is mistyped.</summary>
internal sealed class StoreAddress
{
    public const string Sqlite = "sqlite";
    public const string PostgreSql = "postgresql";
    private const string Variable = "PORTOLAN_STORE";
    private const string Forms = "sqlite:PATH, postgresql:CONNECTION or mysql:CONNECTION";

    private readonly string _rest;

    private StoreAddress(string kind, string rest) => (Kind, _rest) = (kind, rest);

    public string Kind { get; }

    public static Option<string> CreateOption() => new("--store", "-s") { HelpName = "store", Description = $"The database: {Forms}. Without it, {Variable} is read." };

    public static StoreAddress Parse(string? given, Terminal terminal) => (given ?? terminal.Variable(Variable))?.Split(':', 2) switch
    {
        null or [""] => throw new ToolException($"No store is named. Give --store {Forms}, or set {Variable}."),
        [PostgreSql or "postgres" or "mysql", ['/', '/', ..]] => throw new ToolException(
            "The store is a URL. Write its connection as keywords and values, such as \"postgresql:Host=localhost;Database=shop;Username=shop\"."),
        [Sqlite, var path] when path == ":memory:" || Array.Exists(["Data Source=", "DataSource=", "Filename="], (string key) => path.Contains(key, StringComparison.OrdinalIgnoreCase)) =>
            throw new ToolException("A SQLite store is the path of a file, and not a connection string. Write it as sqlite:shop.db."),
        [(Sqlite or PostgreSql or "mysql") and var kind, var rest] when !string.IsNullOrWhiteSpace(rest) => new(kind, rest),
        _ => throw new ToolException($"The store is not written as {Forms}."),
    };

    /// <summary>Builds the store. Only a command that <paramref name="mayCreate"/> makes a SQLite file that is not there.</summary>
    public DataStore Open(Action<DataStoreBuilder>? configure = null, bool mayCreate = false)
    {
        if (Kind == Sqlite && !mayCreate && !File.Exists(_rest))
        {
            throw new ToolException($"There is no file {Path.GetFullPath(_rest)}. Name a SQLite database that exists, or make this one with \"portolan migrations apply\".");
        }

        var builder = new DataStoreBuilder();
        configure?.Invoke(builder);
        try
        {
            _ = Kind switch
            {
                Sqlite => builder.UseSqlite(new DbConnectionStringBuilder { ["Data Source"] = Path.GetFullPath(_rest) }.ConnectionString),
                PostgreSql => builder.UsePostgreSql(_rest),
                _ => builder.UseMySql(_rest),
            };
        }
        catch (Exception error) when (error is ArgumentException or FormatException or InvalidOperationException or OverflowException)
        {
            throw new ToolException($"The {Kind} connection string is not valid. Check its keywords and host, and put a value that holds ';' in quotes.");
        }

        return builder.Build();
    }
}
