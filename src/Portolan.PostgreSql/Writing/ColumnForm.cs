namespace Portolan.PostgreSql;

/// <summary>How a mapped column's values pass between the type that the database gave it and the type that SQL works them out in.</summary>
internal sealed class ColumnForm
{
    private const string GuidPattern = "'^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$'";

    private readonly Func<string, string> _read = stored => stored;
    private readonly Func<string, string> _write = value => value;
    private readonly bool _isNarrower;

    public ColumnForm(Column column, LiveColumn? live)
    {
        (Column, Live, Facts) = (column, live, ColumnFacts.Of(live));
        var (store, computed) = (column.Type.Store, NativeTypes.Computed(column.Type.Store));
        var (type, typeSql) = (Facts?.TypeName, Facts?.TypeSql);
        if (Facts is null && store == StoreType.Json)
        {
            type = typeSql = "json";
        }

        _isNarrower = live is { IsArray: false, Type: { } held } && (held != column.Type || (held.Kind is ValueKind.DateTime or ValueKind.Time or ValueKind.Duration && Facts!.Modifier >= 0));
        IsPlain = type is null || (store, type) is
            (StoreType.Boolean, "bool") or (StoreType.Int16 or StoreType.Int32 or StoreType.Int64, "int2" or "int4" or "int8")
            or (StoreType.Single or StoreType.Double, "float4") or (StoreType.Double, "float8") or (StoreType.Text or StoreType.Json, "text" or "varchar") || type == computed;
        if (IsPlain)
        {
            return;
        }

        (_read, _write) = (stored => $"{stored}::{computed}", value => $"{value}::{typeSql}");
        switch (store, type)
        {
            case (StoreType.Json, _) when Facts is { IsStructured: true }:
                _read = stored => $"to_jsonb({stored})::text";
                _write = value => $"(SELECT v FROM jsonb_to_record(jsonb_build_object('v', {value}::jsonb)) AS j(v {live!.NativeType}))";
                break;
            case (StoreType.DateTime, "timestamptz") or (StoreType.Instant, "timestamp"):
                (_read, _write, KeepsOrder) = (DateSql.OtherZoning, DateSql.OtherZoning, true);
                break;
            case (StoreType.Instant, "date"):
                (_read, _write) = (stored => DateSql.OtherZoning($"{stored}::timestamp"), value => $"{DateSql.OtherZoning(value)}::date");
                break;
            case (StoreType.Date, "timestamptz"):
                (_read, _write) = (stored => $"{DateSql.OtherZoning(stored)}::date", value => DateSql.OtherZoning($"{value}::timestamp"));
                break;
            case (StoreType.Int16 or StoreType.Int32 or StoreType.Int64, "numeric") or (StoreType.DateTime, "date"):
                // These compare across their types as they are, and a cast would hide the column from its index.
                (_read, _write) = (stored => stored, value => value);
                break;
            case (StoreType.Decimal, "int2" or "int4" or "int8"):
                _write = value => value;
                break;
            case (StoreType.Single, _):
                _read = stored => $"{stored}::float4";
                break;
            case (StoreType.Boolean, "int2" or "int4" or "int8" or "numeric"):
                (_read, _write) = (stored => $"({stored} <> 0)", value => $"{value}::int4");
                break;
            case (StoreType.Text, "inet"):
                _read = stored => $"abbrev({stored})";
                break;
        }
    }

    public Column Column { get; }

    public LiveColumn? Live { get; }

    public ColumnFacts? Facts { get; }

    /// <summary>The column has the type that its values are worked out in, or one that needs no cast.</summary>
    public bool IsPlain { get; }

    /// <summary>Though it is not plain, the stored column compares and sorts as its values do.</summary>
    public bool KeepsOrder { get; }

    public bool IsEnum => Live?.Labels is not null;

    /// <summary>A bare <c>=</c> on this text column tells apart all that C# does.</summary>
    public bool EqualsOrdinally => IsPlain && (Live?.EqualsOrdinally ?? true);

    public bool SortsOrdinally => IsPlain && (Live?.SortsOrdinally ?? !Column.UsesStoreCollation);

    public string Read(string stored) => _read(stored);

    public string Write(string value) => _write(value);

    /// <summary>
    /// A text as the column's own type, so that its index can find the rows that may equal it; null if there is no such form.
    /// A text that the type cannot hold gives SQL's null, never an error.
    /// </summary>
    public string? Seek(string text) => Column.Type.Kind != ValueKind.Text ? null
        : IsPlain || Facts?.TypeName is "citext" or "bpchar" ? Write(text)
        : Live?.Labels is [_, ..] ? Label(text)
        : Facts?.TypeName == "uuid" ? $"CASE WHEN {text} ~ {GuidPattern} THEN {text}::uuid END"
        : null;

    /// <summary>Refuses a value that its map allows, but that the real column would round or cut.</summary>
    public void Check(in Value value)
    {
        if (_isNarrower && !value.IsNull && !Guards.Fits(value, Live!.Type!.Value, Facts!.Modifier))
        {
            throw StoreErrors.DoesNotFit(Column, $"Its column is {Live.NativeType}, which cannot hold the value exactly. Round or shorten it, or widen the column.");
        }
    }

    // The planner can weigh a label that is spelled out. The query finds one that was added after the schema was read.
    private string Label(string text) =>
        $"coalesce(CASE {text}{string.Concat(Live!.Labels!.Select(Literals.Text).Select(label => $" WHEN {label} THEN {label}::{Facts!.TypeSql}"))} END, "
        + $"(SELECT e FROM unnest(enum_range(NULL::{Facts!.TypeSql})) AS e WHERE e::text = {text}))";
}
