namespace Portolan.MySql;

/// <summary>How a mapped column's real type stands to the one form that queries compute its member's type in.</summary>
internal sealed class ColumnForm
{
    private const string Epoch = "TIMESTAMP'2000-01-01 00:00:00'";

    private readonly Column _column;
    private readonly LiveColumn? _live;
    private readonly NativeType? _native;

    public ColumnForm(Column column, LiveSchema schema, ServerTraits server)
    {
        (_column, _live) = (column, schema.Find(column));
        _native = _live?.Detail as NativeType;
        IsIndexed = schema.Find(column.Table) is { } table
            ? table.Indexes.SelectMany(i => i.Columns).Concat(table.Key).Contains(column.Name, schema.ColumnNames)
            : column.Table.Key.Contains(column) || column.Table.Indexes.Exists(i => i.Columns.Contains(column));
        Collation = _live is not null ? _live.Collation : column.UsesStoreCollation ? null : server.Ordinal;
        if (_native is null)
        {
            return;
        }

        var stored = _live!.Type?.Kind;
        switch (column.Type.Kind)
        {
            case ValueKind.Text when Collation is not null:
                // Some of the driver's options take any CHAR of a Guid's length for one.
                Read = _native is { Name: "char", Length: 32 or 36 } ? c => $"CONCAT({c})" : Same;
                IsOrdinal = Collation == server.Ordinal && _native.Name is not ("enum" or "set" or "char");
                SortsAsStored = IsOrdinal || (column.UsesStoreCollation && _live.Labels is null);
                Seek = _native.CharacterSet == "utf8mb4" && IsOrdinal ? Same : v => $"CONVERT({v} USING {_native.CharacterSet}) COLLATE {Collation}";
                LosesCharacters = _native.CharacterSet is not ("utf8mb4" or "utf16" or "utf16le" or "utf32");
                break;
            case ValueKind.Text:
                (Read, IsOrdinal, SortsAsStored) = (c => $"CONVERT({c} USING utf8mb4)", false, false);
                Seek = stored == ValueKind.Binary ? v => $"CAST({v} AS BINARY)" : Same;
                break;
            case ValueKind.Guid when stored == ValueKind.Binary:
                Read = c => Dashed($"LOWER(HEX({c}))");
                Seek = Store = v => $"UNHEX(REPLACE({v}, '-', ''))";
                break;
            case ValueKind.Guid when _native.Length == 32:
                Read = Dashed;
                Seek = Store = v => $"REPLACE({v}, '-', '')";
                break;
            case ValueKind.Guid when _native.Name == "uuid":
                // MariaDB's own type sorts some versions by their last group.
                (Read, SortsAsStored) = (c => $"CAST({c} AS CHAR)", false);
                break;
            case ValueKind.Duration when _native.Name == "time":
                Read = c => $"TIMESTAMPDIFF(MICROSECOND, {Epoch}, ADDTIME({Epoch}, {c}))";
                Seek = Store = v => $"SEC_TO_TIME({v} * 0.000001)";
                break;
            case ValueKind.Real when _native.Name != "double":
                // The server prints a FLOAT with six digits.
                Read = c => $"CAST({c} AS DOUBLE)";
                break;
            case ValueKind.Decimal when stored == ValueKind.Real:
                (Read, SortsAsStored) = (c => $"CAST({c} AS {NumberSql.AnyDecimal})", false);
                break;
            case ValueKind.Decimal when _native.Name != "decimal":
                Read = c => $"CAST({c} AS DECIMAL(20, 0))";
                break;
            case ValueKind.Integer when _native is { Name: "bigint", IsUnsigned: true }:
                Read = c => $"(CAST({c} AS DECIMAL(20, 0)) DIV 1)";
                break;
            case ValueKind.Integer when _native.IsUnsigned || _native is { Name: "bit" or "year" } or { Name: "tinyint", Length: 1 }:
                // Unsigned arithmetic fails below zero, and the driver may take a TINYINT(1) for a Boolean.
                Read = c => $"CAST({c} AS SIGNED)";
                break;
            case ValueKind.Boolean when _native.Name == "bit":
                Read = c => $"({c} <> 0)";
                break;
            default:
                break;
        }
    }

    /// <summary>From the column to the computed form.</summary>
    public Func<string, string> Read { get; } = Same;

    /// <summary>From the computed form to what is written.</summary>
    public Func<string, string> Store { get; } = Same;

    /// <summary>From the computed form to what the column's index can look up.</summary>
    public Func<string, string> Seek { get; } = Same;

    /// <summary>The server's equality on it is C#'s.</summary>
    public bool IsOrdinal { get; } = true;

    /// <summary>The server's order on it is the wanted one.</summary>
    public bool SortsAsStored { get; } = true;

    /// <summary><see cref="Seek"/> turns the characters that the column cannot hold into question marks.</summary>
    public bool LosesCharacters { get; }

    public bool IsIndexed { get; }

    public string? Collation { get; }

    public string? CharacterSet => _native?.CharacterSet;

    /// <summary>The most characters or bytes that a column of text or bytes holds; null if it is a long one.</summary>
    public int? MaxLength => _native is null ? _column.Type.MaxLength : _native.Name is "char" or "varchar" or "binary" or "varbinary" ? _native.Length : null;

    /// <summary>The server moves its values between time zones.</summary>
    public bool IsZoned => _native?.Name == "timestamp";

    /// <summary>The most places that the column keeps of a number; null if it is not exact.</summary>
    public int? Scale => _live?.Type?.Kind is ValueKind.Decimal or ValueKind.Integer ? _native?.Scale : null;

    /// <summary>Why the server would change the value without a word; null if it would not.</summary>
    public string? Problem(in Value value) => _native is null ? null : value.Kind switch
    {
        ValueKind.Text when _native.Name is "varchar" or "char" && value.Text.Length > _native.Length && value.Text.EnumerateRunes().Count() > _native.Length =>
            $"It is longer than the {_native.Length} characters of its column. Shorten it, or widen the column.",
        ValueKind.Text when _native.Name == "char" && value.Text.EndsWith(' ') => "It ends in a space, which a CHAR column drops. Trim it, or make the column a VARCHAR.",
        ValueKind.Binary when _native.Name == "binary" && value.Binary.Length != _native.Length => $"Its column holds exactly {_native.Length} bytes. Pad it, or make the column a VARBINARY.",
        ValueKind.Decimal when Scale is < 28 and int scale && decimal.Round(value.Decimal, scale) != value.Decimal =>
            $"It has more than the {scale} places of its column. Round it, or widen the column.",
        ValueKind.DateTime when _native.Name == "date" && value.DateTime.TimeOfDay != TimeSpan.Zero => "It has a time of day, which a DATE column drops. Use its Date.",
        _ => null,
    };

    /// <summary>Refuses a value with a <see cref="Problem"/>. A time is cut to the column's digits, which MySQL would round.</summary>
    public Value Fit(in Value value) =>
        Problem(value) is { } problem ? throw StoreErrors.DoesNotFit(_column, problem)
        : _native?.TicksPerDigit is > TimeSpan.TicksPerMicrosecond and long step && value.Kind is ValueKind.DateTime or ValueKind.Time or ValueKind.Duration
            ? new Value(value.Kind, value.Low - (value.Low % step))
        : value;

    private static string Same(string sql) => sql;

    private static string Dashed(string digits) => $"INSERT(INSERT(INSERT(INSERT({digits}, 21, 0, '-'), 17, 0, '-'), 13, 0, '-'), 9, 0, '-')";
}
