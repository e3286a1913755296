namespace Portolan.Testing;

/// <summary>The names of the stores that tests run on.</summary>
public static class Stores
{
    public const string Memory = "memory";
    public const string Csv = "csv";
    public const string Json = "json";
    public const string Xml = "xml";
    public const string Sqlite = "sqlite";
    public const string PostgreSql = "postgresql";

    /// <summary>Portolan.MySql, on a <see cref="MySqlServer"/>.</summary>
    public const string MySql = "mysql";

    private const string Switch = "PORTOLAN_TEST_STORES";

    public static IReadOnlyList<string> Files { get; } = [Csv, Json, Xml];

    public static IReadOnlyList<string> Servers { get; } = [PostgreSql, MySql];

    public static IReadOnlyList<string> Sql { get; } = [Sqlite, .. Servers];

    public static IReadOnlyList<string> All { get; } = [Memory, .. Files, .. Sql];

    /// <summary>Those of the stores that this run covers: the ones in <c>PORTOLAN_TEST_STORES</c>, or all if it is not set.</summary>
    public static IEnumerable<string> Chosen(IEnumerable<string> stores)
    {
        var names = (Environment.GetEnvironmentVariable(Switch) ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return stores.Intersect(names.Length == 0 ? All : [.. names.SelectMany(Expand)]);
    }

    private static IReadOnlyList<string> Expand(string name) => name switch
    {
        "files" => Files,
        "mariadb" => [MySql],
        _ => All.Contains(name) ? [name] : throw new InvalidOperationException($"{Switch} names the store '{name}'. Choose among files, {string.Join(", ", All)}."),
    };
}
