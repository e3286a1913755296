using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Holds loaded rows to the rules that a save must keep, and says where a file breaks them.</summary>
internal static class RowChecks
{
    public static void Fill(TableRows rows, List<Origin> loaded, Sheet sheet, TableRules rules)
    {
        var reader = sheet.Reader;
        Column[] defaulted = [.. rules.Table.Columns.Where(c => c is { Fill: ColumnFill.Default, Formula: not null, IsNullable: false })];
        foreach (var origin in loaded)
        {
            var row = origin.Loaded;
            rules.FillDefaults(row, Array.FindAll(defaulted, c => row[c.Ordinal].IsNull));
            rules.FillComputed(row);
            foreach (var column in rules.Table.Columns)
            {
                if (ValueCheck.Problem(column, row[column.Ordinal]) is { } problem)
                {
                    throw reader.Error(origin.OffsetOf(column), column, $"{column.Label} cannot take what stands here. {problem}");
                }
            }

            rows.Stamp(row, origin);
            if (rows.Collision(row) is ({ Declared: var key }, var other))
            {
                throw reader.Error(
                    origin.OffsetOf(key[0]),
                    key[0],
                    $"This is a duplicate key: the row on line {sheet.Source.Locate(Origin.Of(other)!.Span.Start).Line} has the same {string.Join(" and ", key.Select(c => c.Name))}. Change or remove one of the two.");
            }

            rows.Add(row);
        }
    }

    public static void CheckReferences(Draft data, ForeignKey key, Sheet? sheet, string targetFile)
    {
        var column = key.Columns[0];
        if (data[column.Table]?.All.FirstOrDefault(row => TableRules.Dangles(data, key, row)) is { } dangling)
        {
            // Saves may have moved the row since the file was loaded.
            var (reader, origin) = sheet!.Find(data[column.Table]!, dangling);
            throw reader.Error(origin.OffsetOf(column), column, $"This refers to a row that {targetFile} does not have. Add that row, or mend the reference.");
        }
    }
}
