namespace Portolan.Mapping;

/// <summary>What a map states about one member, unchecked.</summary>
internal sealed class MemberConfig(string path, string written)
{
    /// <summary>The path of a lambda that named no member, which has been reported already.</summary>
    public const string Invalid = "?";

    /// <summary>Such as <c>Billing.City</c>.</summary>
    public string Path { get; set; } = path;

    /// <summary>The name as the map spelled it.</summary>
    public string Written { get; } = written;

    /// <summary>Whether a field answered to it.</summary>
    public bool IsUsed { get; set; }

    public bool MayBeColumnAlone { get; set; }

    public bool IsIgnored { get; set; }

    public Role Role { get; private set; }

    public Facets Facets { get; } = new();

    public string? Column { get; set; }

    /// <summary>The table of an owned collection, or the joined table of any other member.</summary>
    public string? Table { get; set; }

    public string[]? TableKey { get; set; }

    public string[]? ForeignKey { get; set; }

    public ThroughConfig? Through { get; set; }

    /// <summary>The class whose key a scalar holds.</summary>
    public Type? Principal { get; set; }

    public string? PositionColumn { get; set; }

    public string? NameColumn { get; set; }

    public int? NameLength { get; set; }

    public Action<TypeConfig>? ConfigureItems { get; set; }

    public bool IsLazy { get; set; }

    public bool OmitsPresence { get; set; }

    public FillConfig? Fill { get; set; }

    public bool IsFilledOnInsert { get; set; }

    public List<MemberRule> Rules { get; } = [];

    /// <summary>Whether it states something that only a single column can have.</summary>
    public bool SpeaksOfColumn => !Facets.IsEmpty || Principal is not null || Fill is not null || IsFilledOnInsert;

    public MemberConfig As(Role role)
    {
        Role = Role == Role.None || Role == role ? role : Role.Conflicting;
        return this;
    }
}

/// <summary>The kind of relation that a map says a member is, named after the call that says so.</summary>
internal enum Role
{
    None,
    Owns,
    References,
    HasMany,
    HasOne,
    Conflicting,
}

internal sealed record ThroughConfig(string Table, string[]? OwnerColumns, string[]? ItemColumns);

internal sealed record MemberRule(Type Type, Func<object, bool> Holds, string Message);

/// <summary>What the store puts into a column. <paramref name="Source"/> is a constant, a lambda, SQL text or nothing.</summary>
internal sealed record FillConfig(FillKind Kind, object? Source);

internal enum FillKind
{
    Constant,
    Now,
    DefaultSql,
    Computed,
}
