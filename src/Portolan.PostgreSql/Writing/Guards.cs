using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Portolan.PostgreSql;

/// <summary>Refuses values that PostgreSQL would quietly round or cut to fit a column: parameters here, and computed values in SQL.</summary>
internal static partial class Guards
{
    /// <summary>Whether a column of this type, with the catalogue's modifier, holds the value exactly.</summary>
    public static bool Fits(in Value value, ColumnType held, int modifier) => (value.Kind, held.Kind) switch
    {
        (ValueKind.Text, ValueKind.Text) => !(value.Text.Length > held.MaxLength) || value.Text.EnumerateRunes().Count() <= held.MaxLength,
        (ValueKind.Integer, ValueKind.Decimal) => Fits(Value.Of((decimal)value.Integer), held, modifier),
        (ValueKind.Real, ValueKind.Decimal) => held.Precision is null || (Math.Abs(value.Real) < 1e28 && Fits(Value.Of((decimal)value.Real), held, modifier)),
        (ValueKind.Real, ValueKind.Real) => held.Store == StoreType.Double || float.IsFinite((float)value.Real),
        (ValueKind.Real, ValueKind.Integer) => double.IsInteger(value.Real),
        (ValueKind.Decimal, ValueKind.Integer) => decimal.IsInteger(value.Decimal),
        (ValueKind.DateTime, ValueKind.Date) => value.DateTime.TimeOfDay == default,
        (ValueKind.Duration, ValueKind.Time) when value.Low is < 0 or >= TimeSpan.TicksPerDay => false,
        (ValueKind.DateTime or ValueKind.Time or ValueKind.Duration, ValueKind.DateTime or ValueKind.Time or ValueKind.Duration) =>
            (modifier & 0xFFFF) >= 6 || value.Low % (long)Math.Pow(10, 7 - (modifier & 0xFFFF)) == 0,
        _ => value.Kind != held.Kind || ValueCheck.Problem(held, value) is null,
    };

    /// <summary>The value, or an error that names the column. SQL has no way to raise one but a cast that fails.</summary>
    public static string Checked(ColumnForm form, string value)
    {
        var column = form.Column;
        var faults = string.Join(" OR ", Faults(form, value).Distinct());
        return faults.Length == 0 ? value : Invariant(
            $"CASE WHEN (CASE WHEN {faults} THEN 'portolan:{column.Table.Ordinal}:{column.Ordinal}' ELSE 't' END)::boolean THEN {value} END");
    }

    /// <summary>The column that <see cref="Checked"/> named in a server's message, if it did.</summary>
    public static Column? Broken(string message, IReadOnlyList<Table> tables) =>
        Mark().Match(message) is { Success: true, Groups: var numbers }
            ? tables.ElementAtOrDefault(int.Parse(numbers[1].ValueSpan, CultureInfo.InvariantCulture))?.Columns
                .ElementAtOrDefault(int.Parse(numbers[2].ValueSpan, CultureInfo.InvariantCulture))
            : null;

    private static IEnumerable<string> Faults(ColumnForm form, string value)
    {
        var (mapped, held) = (form.Column.Type, form.Live is { IsArray: false, Type: { } live } ? live : form.Column.Type);
        if (mapped.MaxLength is { } length)
        {
            yield return Invariant($"{(mapped.Kind == ValueKind.Binary ? $"length({value})" : TextSql.Length(TextSql.InC(value)))} > {length}");
        }

        if (mapped.Kind == ValueKind.Text && held.MaxLength < (mapped.MaxLength ?? int.MaxValue))
        {
            yield return Invariant($"length({value}) > {held.MaxLength}");
        }

        if (form.Column.Range is { } range)
        {
            yield return Invariant($"{value} NOT BETWEEN {range.Least} AND {range.Most}");
        }

        // The server itself refuses an integer that its column cannot hold.
        if (mapped.Store is StoreType.Int16 or StoreType.Int32 && held.Store != mapped.Store)
        {
            yield return $"{value} NOT BETWEEN {(mapped.Store == StoreType.Int16 ? "-32768 AND 32767" : "-2147483648 AND 2147483647")}";
        }

        foreach (var type in new[] { mapped, held }.Where(t => mapped.Kind is ValueKind.Decimal or ValueKind.Real && t.Kind is ValueKind.Decimal or ValueKind.Integer))
        {
            yield return type switch
            {
                { Kind: ValueKind.Integer } => $"{value} <> trunc({value})",
                { Precision: { } digits } => Invariant($"{value}::numeric <> trunc({value}::numeric, {type.Scale}) OR abs({value}) >= 1e{digits - type.Scale}"),
                _ => Invariant($"abs({value}) > {decimal.MaxValue}"),
            };
        }

        if (mapped.Kind is ValueKind.DateTime or ValueKind.Date)
        {
            yield return $"extract(year FROM {DateSql.Zoned(value, mapped.Store, StoreType.DateTime)}) NOT BETWEEN 1 AND 9999";
        }

        if (mapped.Kind == ValueKind.Duration)
        {
            yield return Invariant($"abs(extract(epoch FROM {value})) > {(decimal)long.MaxValue / TimeSpan.TicksPerSecond}");
        }

        if (mapped.Kind is ValueKind.DateTime or ValueKind.Time or ValueKind.Duration && form.Live is { } column && (held.Kind != mapped.Kind || form.Facts!.Modifier >= 0))
        {
            yield return $"{form.Read($"CAST({form.Write(value)} AS {column.NativeType})")} <> {value}";
        }
    }

    [GeneratedRegex(@"portolan:(\d{1,9}):(\d{1,9})")]
    private static partial Regex Mark();
}
