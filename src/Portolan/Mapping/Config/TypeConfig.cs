using System.Linq.Expressions;

namespace Portolan.Mapping;

/// <summary>What one map states, unchecked.</summary>
internal sealed class TypeConfig
{
    private readonly Dictionary<string, MemberConfig> _members = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Mistakes seen while the map ran. Each continues the sentence "In the map of X, ".</summary>
    public List<string> Problems { get; } = [];

    public IEnumerable<MemberConfig> AllMembers => _members.Values;

    public string? MapName { get; set; }

    public string? Table { get; set; }

    public string? Schema { get; set; }

    public Naming? Naming { get; set; }

    public bool IsView { get; set; }

    public bool IsReadOnly { get; set; }

    public MemberConfig[]? Key { get; set; }

    public bool IsKeyAssigned { get; set; }

    public MemberConfig? Version { get; set; }

    public MemberConfig? Tenant { get; set; }

    public MemberConfig? CreatedAt { get; set; }

    public MemberConfig? UpdatedAt { get; set; }

    public MemberConfig? SoftDelete { get; set; }

    public string? Discriminator { get; set; }

    public object? DiscriminatorValue { get; set; }

    public bool HasTablePerClass { get; set; }

    public TimeSpan? CacheFor { get; set; }

    public Func<IServiceProvider?, object?>? Create { get; set; }

    public bool CreateNeedsServices { get; set; }

    public List<IndexConfig> Indexes { get; } = [];

    public List<FilterConfig> Filters { get; } = [];

    public List<Rule> Rules { get; } = [];

    public MemberConfig? Find(string path) => _members.TryGetValue(path, out var member) ? member : null;

    /// <summary>The member that a text such as <c>_billing.City</c> names. The empty text names the value itself.</summary>
    public MemberConfig Member(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var path = string.Join('.', Array.ConvertAll(name.Split('.'), MemberNames.Of));
        return Find(path) ?? (_members[path] = new(path, name));
    }

    public MemberConfig Member(LambdaExpression member)
    {
        ArgumentNullException.ThrowIfNull(member);
        if (PathOf(member.Body) is { } path)
        {
            return Member(path);
        }

        Problems.Add($"{member} does not name a member. Write a plain path, such as x => x.Billing.City, with one lambda for each member.");
        return new(MemberConfig.Invalid, MemberConfig.Invalid);
    }

    public MemberConfig[] Members(LambdaExpression[] members) => Array.ConvertAll(members, Member);

    public MemberConfig[] Members(string[] names) => Array.ConvertAll(names, Member);

    /// <summary>A field if the class has one of this name, and otherwise a column with no member.</summary>
    public MemberConfig MemberOrColumn(string name)
    {
        var member = Member(name);
        member.MayBeColumnAlone = member.IsUsed = true;
        return member;
    }

    /// <summary>Takes over what is stated about the value object in a member, as if it were stated by paths from here.</summary>
    public void Absorb(MemberConfig holder, TypeConfig value)
    {
        foreach (var member in value.AllMembers)
        {
            member.Path = $"{holder.Path}.{member.Path}".Trim('.');
            if (!_members.TryAdd(member.Path, member))
            {
                Problems.Add($"{member.Path} is configured both inside Owns and outside it. State it all in one place.");
            }
        }

        if (value.RowCall() is { } call)
        {
            Problems.Add($"{call} is called for {holder.Written}, which has no key and so is a part of its owner's row. Move the call to the owner, or give the class an Id.");
        }

        Problems.AddRange(value.Problems);
        Indexes.AddRange(value.Indexes);
        holder.Rules.AddRange(value.Rules.ConvertAll(rule => new MemberRule(typeof(object), rule.Holds, rule.Message)));
    }

    /// <summary>Such as <c>Billing.City</c>; null if the expression is not a plain path.</summary>
    public static string? PathOf(Expression? expression) => expression switch
    {
        ParameterExpression => "",
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs } cast => PathOf(cast.Operand),
        MemberExpression { Member.Name: "Value", Expression: { Type.IsGenericType: true } holder } when IsHolder(holder.Type.GetGenericTypeDefinition()) => PathOf(holder),
        MemberExpression access when PathOf(access.Expression) is { } owner => owner.Length == 0 ? access.Member.Name : $"{owner}.{access.Member.Name}",
        _ => null,
    };

    /// <summary>The first call made that needs an object with a row of its own.</summary>
    private string? RowCall() =>
        SoftDelete is not null ? "SoftDelete"
        : Filters.Count > 0 ? "Filter"
        : Tenant is not null ? "Tenant"
        : Version is not null ? "Version"
        : (CreatedAt ?? UpdatedAt) is not null ? "CreatedAt or UpdatedAt"
        : CacheFor is not null ? "Cached"
        : IsReadOnly ? "View or ReadOnly"
        : Create is not null ? "CreateWith"
        : null;

    private static bool IsHolder(Type definition) => definition == typeof(Nullable<>) || definition == typeof(Ref<>);
}

internal sealed record IndexConfig(MemberConfig[] Members, bool IsUnique);

internal sealed record FilterConfig(string Name, LambdaExpression Predicate);
