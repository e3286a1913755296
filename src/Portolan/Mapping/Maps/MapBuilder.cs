using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Portolan.Mapping;

namespace Portolan;

/// <summary>
/// Takes what a map states about <typeparamref name="T"/>. A lambda names a member, also inside a value object
/// (<c>i => i.Billing.City</c>); a text names a field that has no public face.
/// </summary>
public sealed class MapBuilder<T>
{
    private readonly TypeConfig _config;

    internal MapBuilder(TypeConfig config) => _config = config;

    /// <summary>Names the table, which is otherwise named after the class.</summary>
    public void Table(string name, string? schema = null) => (_config.Table, _config.Schema) = (name ?? "", schema);

    /// <summary>Spells the names of this map's tables and their columns, in place of the store's naming.</summary>
    public void UseNaming(Naming naming) => _config.Naming = naming ?? throw new ArgumentNullException(nameof(naming));

    /// <summary>Reads from a view, which needs no key. Its objects cannot be saved, and the schema leaves it to its owner.</summary>
    public void View(string name, string? schema = null)
    {
        Table(name, schema);
        _config.IsView = _config.IsReadOnly = true;
    }

    /// <summary>Refuses every write through this map.</summary>
    public void ReadOnly() => _config.IsReadOnly = true;

    /// <summary>Makes this a second map of its class, which <c>Query&lt;T&gt;(name)</c> and <c>Repository&lt;T&gt;(name)</c> choose.</summary>
    public void Named(string name) => _config.MapName = name;

    /// <summary>Names the key, which is otherwise <c>Id</c> or <c>&lt;Class&gt;Id</c>.</summary>
    public KeyBuilder<TKey> Key<TKey>(Expression<Func<T, TKey>> member)
    {
        _config.Key = _config.Members([member]);
        return new(_config, _config.Key[0]);
    }

    /// <summary>Names a key of several members, whose value is a tuple in this order. A part may be a reference.</summary>
    public CompositeKeyBuilder Key(Expression<Func<T, object?>> first, Expression<Func<T, object?>> second, params Expression<Func<T, object?>>[] others)
    {
        _config.Key = _config.Members([first, second, .. others]);
        return new(_config);
    }

    /// <summary>Names a key by its fields.</summary>
    public CompositeKeyBuilder Key(string field, params string[] others)
    {
        _config.Key = _config.Members([field, .. others]);
        return new(_config);
    }

    /// <summary>Configures a member.</summary>
    public MemberBuilder<T, TMember> Member<TMember>(Expression<Func<T, TMember?>> member) => new(_config, _config.Member(member));

    /// <summary>Configures a nullable member. Its converter and rules never see null.</summary>
    public MemberBuilder<T, TMember> Member<TMember>(Expression<Func<T, TMember?>> member)
        where TMember : struct => new(_config, _config.Member(member));

    /// <summary>Configures a field by name.</summary>
    public MemberBuilder<T, object> Field(string name) => Field<object>(name);

    /// <summary>Configures a field by name, with its type for a converter, default or rule.</summary>
    public MemberBuilder<T, TMember> Field<TMember>(string name) => new(_config, _config.Member(name));

    /// <summary>Leaves a member out. An ignored collection loads empty.</summary>
    public void Ignore(Expression<Func<T, object?>> member)
    {
        var ignored = _config.Member(member);

        // A property with no field is not stored in any case, so it is no mistake that no field answers to it.
        ignored.IsIgnored = ignored.IsUsed = true;
    }

    /// <summary>Leaves a field out. An ignored collection loads empty.</summary>
    public void Ignore(string field) => _config.Member(field).IsIgnored = true;

    /// <summary>Makes a list part of this aggregate: its items load with their owner, and are deleted when they leave it.</summary>
    [OverloadResolutionPriority(1)]
    public OwnsBuilder Owns<TItem>(Expression<Func<T, IEnumerable<TItem?>?>> member, Action<MapBuilder<TItem>>? configure = null) =>
        Owned(_config.Member(member), configure);

    /// <summary>Makes a dictionary part of this aggregate, stored as rows of name and value.</summary>
    [OverloadResolutionPriority(2)]
    public OwnsBuilder Owns<TName, TItem>(Expression<Func<T, IEnumerable<KeyValuePair<TName, TItem>>?>> member, Action<MapBuilder<TItem>>? configure = null) =>
        Owned(_config.Member(member), configure);

    /// <summary>Makes one object part of this aggregate. One with a key has a table of its own; one without is a value object.</summary>
    public OwnsBuilder Owns<TItem>(Expression<Func<T, TItem?>> member, Action<MapBuilder<TItem>>? configure = null) =>
        Owned(_config.Member(member), configure);

    /// <summary>Makes a field part of this aggregate.</summary>
    public OwnsBuilder Owns(string field) => Owned<object>(_config.Member(field), null);

    /// <summary>Makes a field part of this aggregate, and configures its items.</summary>
    public OwnsBuilder Owns<TItem>(string field, Action<MapBuilder<TItem>> configure) => Owned(_config.Member(field), configure);

    /// <summary>Configures a many-to-one or one-to-one member, plain or <see cref="Ref{T}"/>, whose row holds the foreign key.</summary>
    public ReferenceBuilder References(Expression<Func<T, object?>> member) => new(_config, _config.Member(member).As(Role.References));

    /// <summary>Configures a reference by its field.</summary>
    public ReferenceBuilder References(string field) => new(_config, _config.Member(field).As(Role.References));

    /// <summary>Configures the other side of a reference, or a many-to-many relation. Its objects live on without this one.</summary>
    public HasManyBuilder HasMany<TItem>(Expression<Func<T, IEnumerable<TItem>?>> member) => new(_config.Member(member).As(Role.HasMany));

    /// <summary>Configures the other side of a reference by its field.</summary>
    public HasManyBuilder HasMany(string field) => new(_config.Member(field).As(Role.HasMany));

    /// <summary>Makes a plain member the other side of a one-to-one reference, whose foreign key is in the other class's row.</summary>
    public HasOneBuilder HasOne(Expression<Func<T, object?>> member) => new(_config.Member(member).As(Role.HasOne));

    /// <summary>Makes a field the other side of a one-to-one reference.</summary>
    public HasOneBuilder HasOne(string field) => new(_config.Member(field).As(Role.HasOne));

    /// <summary>Adds an index over one member or several.</summary>
    public void Index(params Expression<Func<T, object?>>[] members) => _config.Indexes.Add(new(_config.Members(members), IsUnique: false));

    /// <summary>Adds an index over fields.</summary>
    public void Index(string field, params string[] others) => _config.Indexes.Add(new(_config.Members([field, .. others]), IsUnique: false));

    /// <summary>Lets no two rows have the same values in these members. A row with a null in one of them collides with none.</summary>
    public void Unique(params Expression<Func<T, object?>>[] members) => _config.Indexes.Add(new(_config.Members(members), IsUnique: true));

    /// <summary>Lets no two rows have the same values in these fields.</summary>
    public void Unique(string field, params string[] others) => _config.Indexes.Add(new(_config.Members([field, .. others]), IsUnique: true));

    /// <summary>Keeps a version that any change in the aggregate checks and raises: in the field of this name, or else in a column alone.</summary>
    public void Version(string name = "Version") => _config.Version = _config.MemberOrColumn(name);

    /// <summary>Keeps the version in an <c>int</c> or <c>long</c> member.</summary>
    public void Version(Expression<Func<T, object?>> member) => _config.Version = _config.Member(member);

    /// <summary>Notes the time of the first save: in the field of this name, or else in a column alone.</summary>
    public void CreatedAt(string name = "CreatedAt") => _config.CreatedAt = _config.MemberOrColumn(name);

    /// <summary>Notes the time of the first save in a member.</summary>
    public void CreatedAt(Expression<Func<T, object?>> member) => _config.CreatedAt = _config.Member(member);

    /// <summary>Notes the time of the last save: in the field of this name, or else in a column alone.</summary>
    public void UpdatedAt(string name = "UpdatedAt") => _config.UpdatedAt = _config.MemberOrColumn(name);

    /// <summary>Notes the time of the last save in a member.</summary>
    public void UpdatedAt(Expression<Func<T, object?>> member) => _config.UpdatedAt = _config.Member(member);

    /// <summary>Keeps removed rows, behind the filter <c>"deleted"</c>. The mark is in the field of this name, or else a time in a column alone.</summary>
    public void SoftDelete(string name = "DeletedAt") => _config.SoftDelete = _config.MemberOrColumn(name);

    /// <summary>Keeps removed rows, behind the filter <c>"deleted"</c>. The member is a <c>bool</c> or a nullable time.</summary>
    public void SoftDelete(Expression<Func<T, object?>> member) => _config.SoftDelete = _config.Member(member);

    /// <summary>Names the member that says whose row this is. A session reads and writes only the rows of its tenant.</summary>
    public void Tenant(Expression<Func<T, object?>> member) => _config.Tenant = _config.Member(member);

    /// <summary>Names the field that says whose row this is.</summary>
    public void Tenant(string field) => _config.Tenant = _config.Member(field);

    /// <summary>Hides the objects that fail a condition from queries, finds and collections. A reference still leads to them.</summary>
    public void Filter(string name, Expression<Func<T, bool>> predicate) =>
        _config.Filters.Add(new(name ?? "", predicate ?? throw new ArgumentNullException(nameof(predicate))));

    /// <summary>Refuses to save an object that fails a condition.</summary>
    public void Rule(Func<T, bool> holds, string message)
    {
        ArgumentNullException.ThrowIfNull(holds);
        _config.Rules.Add(new("", entity => holds((T)entity), message));
    }

    /// <summary>Lets a store with a cache answer finds from it, for at most this long.</summary>
    public void Cached(TimeSpan timeToLive) => _config.CacheFor = timeToLive;

    /// <summary>Makes the objects that rows are loaded into.</summary>
    public void CreateWith(Func<T> factory)
    {
        ArgumentNullException.ThrowIfNull(factory);
        (_config.Create, _config.CreateNeedsServices) = (_ => factory(), false);
    }

    /// <summary>Makes the objects that rows are loaded into, with the services of the session's scope or of the store.</summary>
    public void CreateWith(Func<IServiceProvider, T> factory)
    {
        ArgumentNullException.ThrowIfNull(factory);
        (_config.Create, _config.CreateNeedsServices) = (services => factory(services!), true);
    }

    /// <summary>On the top of a hierarchy in one table: names the column that tells a row's class.</summary>
    public void Discriminator(string column) => _config.Discriminator = column ?? "";

    /// <summary>Gives the text that stands for this class in the discriminator, which is otherwise the class's name.</summary>
    public void DiscriminatorValue(string value) => _config.DiscriminatorValue = value;

    /// <summary>Gives the number that stands for this class in the discriminator.</summary>
    public void DiscriminatorValue(int value) => _config.DiscriminatorValue = value;

    /// <summary>On the top of a hierarchy: gives each class below it a table for its own members, joined by key.</summary>
    public void TablePerClass() => _config.HasTablePerClass = true;

    private static OwnsBuilder Owned<TItem>(MemberConfig member, Action<MapBuilder<TItem>>? configure)
    {
        if (configure is not null)
        {
            member.ConfigureItems += items => configure(new(items));
        }

        return new(member.As(Role.Owns));
    }
}
