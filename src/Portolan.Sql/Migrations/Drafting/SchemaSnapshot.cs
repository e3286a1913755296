using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Portolan.Sql;

/// <summary>A table as a migration leaves it. The names of these members are a stored format.</summary>
internal sealed record TableState(string Name, List<ColumnState> Columns, List<string> Key, List<IndexState> Indexes, List<ForeignKeyState> ForeignKeys, string? Schema = null)
{
    public override string ToString() => Schema is null ? Name : $"{Schema}.{Name}";
}

internal sealed record ColumnState(
    string Name, string Sql, StoreType Type = default, bool Nullable = false, ColumnFill Fill = default, string? Formula = null, int? MaxLength = null, int? Precision = null, int Scale = 0)
{
    public ColumnType Portable() => new(Type, MaxLength, Precision, Scale);
}

internal sealed record IndexState(string Name, List<string> Columns, bool Unique = false);

internal sealed record ForeignKeyState(string Name, List<string> Columns, string Target);

/// <summary>The comments at the end of a written migration, which describe the mapped tables after it. The next migration starts from them.</summary>
internal static class SchemaSnapshot
{
    private const string SystemMark = "-- portolan:schema 1 ";
    private const string TableMark = "-- portolan:table ";

    public static ColumnState Of(Column column, SchemaWriter writer) => new(
        column.Name, writer.TypeName(column), column.Type.Store, column.IsNullable, column.Fill, writer.Formula(column), column.Type.MaxLength, column.Type.Precision, column.Type.Scale);

    public static IEnumerable<string> Write(IEnumerable<TableState> tables, string system)
    {
        var json = new SnapshotJson(new JsonSerializerOptions(SnapshotJson.Default.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        return
        [
            "-- Portolan writes the next migration from the lines below. Leave them as they are.",
            SystemMark + system,
            .. tables.OrderBy(t => t.ToString(), StringComparer.Ordinal).Select(t => TableMark + JsonSerializer.Serialize(t, json.TableState)),
        ];
    }

    /// <summary>The tables after the last migration that describes them. One written by hand does not.</summary>
    public static List<TableState> Read(IReadOnlyList<Migration> migrations, string system)
    {
        if (migrations.LastOrDefault(m => Lines(m, SystemMark).Any()) is not { } last)
        {
            return [];
        }

        RequireSystem(last, system);
        try
        {
            return [.. Lines(last, TableMark).Select(line => JsonSerializer.Deserialize(line, SnapshotJson.Default.TableState) ?? throw new JsonException())];
        }
        catch (JsonException error)
        {
            throw new MigrationException($"The portolan:table comments at the end of {last.Name} are damaged. Put them back as they were written.", error);
        }
    }

    public static void RequireSystem(Migration migration, string system)
    {
        static string Family(string name) => name == "mariadb" ? "mysql" : name;

        if (Lines(migration, SystemMark).FirstOrDefault() is { } written && Family(written) != Family(system))
        {
            throw new MigrationException($"{migration.Name} was written for {written}, and this store is {system}. Keep a folder of migrations for each kind of server.");
        }
    }

    private static IEnumerable<string> Lines(Migration migration, string mark) =>
        migration.Sql.Split('\n').Where(line => line.StartsWith(mark, StringComparison.Ordinal)).Select(line => line[mark.Length..].Trim());
}

[JsonSerializable(typeof(TableState))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    UseStringEnumConverter = true,
    RespectRequiredConstructorParameters = true)]
internal sealed partial class SnapshotJson : JsonSerializerContext;
