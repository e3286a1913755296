namespace Portolan.Sql;

/// <summary>Compares one mapped column with the live one.</summary>
internal sealed class ColumnCheck(Column column, LiveColumn live, Dialect dialect, SchemaFindings findings)
{
    /// <summary>Whether every value of one type is a value of another.</summary>
    public static bool Holds(ColumnType wide, ColumnType narrow) => wide.Kind == narrow.Kind && wide.Kind switch
    {
        ValueKind.Integer or ValueKind.Real => wide.Store >= narrow.Store,
        ValueKind.Decimal => wide.Precision is null || (wide.Scale >= narrow.Scale && wide.Precision - wide.Scale >= narrow.Precision - narrow.Scale),
        _ => wide.MaxLength is null || wide.MaxLength >= narrow.MaxLength,
    };

    public void Run(bool isWritten, bool isBorneOut)
    {
        if (isBorneOut)
        {
            findings.Advice.Add($"The column {column} is declared {live.NativeType}, but its rows are of the type of {column.Label} ({column.Type.Store}). Declare it so, or new values may be converted.");
        }
        else if (!dialect.Schema.CanHold(column, live))
        {
            findings.Faults.Add($"The column {column} is of type {live.NativeType}, which cannot hold {column.Label} ({column.Type.Store}). Change the member's type, give it a converter, or change the column.");
        }
        else if (isWritten && live is { Type: { } type, IsArray: false } && type.Kind == column.Type.Kind && !IsAsCreated())
        {
            CheckLimits(type);
        }

        if (isWritten)
        {
            CheckFill();
        }
    }

    private bool IsAsCreated()
    {
        static IEnumerable<string> Words(string type) => SqlTokens.Of(type, SqlSyntax.Standard).Select(t => t.Text).TakeWhile(t => t is not ("CHARACTER" or "COLLATE"));

        return Words(dialect.Schema.TypeName(column)).SequenceEqual(Words(live.NativeType), StringComparer.OrdinalIgnoreCase);
    }

    private void CheckLimits(ColumnType type)
    {
        var (mapped, isNumber) = (column.Type, type.Kind is ValueKind.Integer or ValueKind.Real);
        if (isNumber && !dialect.Schema.EnforcesLimits)
        {
            return;
        }

        if (!Holds(type, mapped) && column.Table.ForeignKeys.Find(k => k.Columns.Contains(column)) is { } key)
        {
            // Its type is its target's, so no map could narrow it.
            findings.Advice.Add($"The column {column} is of type {live.NativeType}, which holds less than the key of {key.Target}. Widen it before those keys outgrow it.");
        }
        else if (!Holds(type, mapped))
        {
            var isStated = isNumber || (mapped.MaxLength ?? mapped.Precision) is not null;
            (isStated && dialect.Schema.EnforcesLimits ? findings.Faults : findings.Advice).Add(
                $"The column {column} is of type {live.NativeType}, which holds less than {column.Label} allows. Widen the column, or narrow the member with its type, MaxLength or Precision.");
        }
        else if (!Holds(mapped, type) && (isNumber || (type.MaxLength ?? type.Precision) is not null))
        {
            findings.Advice.Add($"The column {column} is of type {live.NativeType}, which holds more than {column.Label} allows. If other programs write to it, widen the member.");
        }
    }

    private void CheckFill()
    {
        var fault = column switch
        {
            { Fill: ColumnFill.Computed } => null,
            _ when live.IsComputed => $"is computed, so {column.Label} cannot be written. Map it with Computed().",
            { Fill: ColumnFill.Identity } when live is { IsIdentity: false, Default: null } => $"makes no keys, but {column.Label} expects them. Map the key with Assigned(), or change the column.",
            { Fill: ColumnFill.Default } when live.Default is null && !live.IsIdentity => $"has no default, but {column.Label} expects one. Add it in a migration.",
            { IsNullable: true, Fill: ColumnFill.None } when !live.IsNullable => $"is required, but {column.Label} may be null. Make the member required, or the column nullable.",
            { IsNullable: false } when live.IsNullable && !column.Table.Key.Contains(column) => $"takes null, but {column.Label} cannot be null. Make the member nullable, or the column required.",
            _ => null,
        };
        if (fault is not null)
        {
            findings.Faults.Add($"The column {column} {fault}");
        }
    }
}
