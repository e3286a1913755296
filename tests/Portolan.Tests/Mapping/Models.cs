using Microsoft.Extensions.Logging.Abstractions;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tests.Mapping;

/// <summary>Builds models with no store, and shows their tables as text.</summary>
internal static class Models
{
    public static Model Of(params Map[] maps) => Of(Naming.AsWritten, maps);

    public static Model Of(Naming naming, params Map[] maps) => ModelBuilder.Build(maps, new(naming, new(), null, NullLogger.Instance), (_, _) => { });

    /// <summary>A line for each table: columns (<c>?</c> nullable, <c>+</c> generated), key, foreign keys and indexes.</summary>
    public static string Describe(this Model model) => string.Join('\n', model.Tables.OrderBy(t => t.Name, StringComparer.Ordinal).Select(Describe));

    private static string Describe(Table table) =>
        $"{table}: {string.Join(' ', table.Columns.Select(c => c.Name + (c.IsNullable ? "?" : c.Fill == ColumnFill.Identity ? "+" : "")))} | key {Names(table.Key)}"
        + string.Concat(table.ForeignKeys.Select(k => $" | {Names(k.Columns)}>{k.Target}"))
        + string.Concat(table.Indexes.Select(i => $" | {(i.IsUnique ? "unique" : "index")} {Names(i.Columns)}"));

    private static string Names(Column[] columns) => string.Join(',', columns.Select(c => c.Name));
}
