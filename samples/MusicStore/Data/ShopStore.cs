using Portolan;

namespace MusicStore.Data;

/// <summary>The only place that knows which store the shop runs on.</summary>
public static class ShopStore
{
    public static DataStoreBuilder UseShop(this DataStoreBuilder builder, string option) =>
        (option.Split(':', 2) switch
        {
            ["memory"] => builder.UseMemory(),
            ["sqlite", [_, ..] path] => builder.UseSqlite(SqliteConnection(path)),
            ["postgresql", [_, ..] connection] => builder.UsePostgreSql(connection).UseNaming(Naming.SnakeCase),
            ["mysql", [_, ..] connection] => builder.UseMySql(connection),
            ["csv", [_, ..] folder] => builder.UseFiles(folder, FileFormat.Csv),
            ["json", [_, ..] folder] => builder.UseFiles(folder, FileFormat.Json),
            ["xml", [_, ..] folder] => builder.UseFiles(folder, FileFormat.Xml),
            _ => throw new ArgumentException(
                "--store takes sqlite:PATH, postgresql:CONNECTION, mysql:CONNECTION, memory, csv:FOLDER, json:FOLDER or xml:FOLDER."),
        }).MapAll();

    private static string SqliteConnection(string path) =>
        new System.Data.Common.DbConnectionStringBuilder { ["Data Source"] = path }.ConnectionString;
}
