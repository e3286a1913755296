using System.Linq.Expressions;
using Portolan.Criteria;

namespace Portolan;

/// <summary>
/// The fields of <typeparamref name="T"/> that a query string may filter, sort and select, under their public names.
/// Derive from it, and list them in the constructor. One instance can serve every request.
/// </summary>
public abstract class QueryFields<T>
    where T : class
{
    private readonly List<QueryField> _fields = [];
    private readonly List<string> _ignored = [];

    /// <summary>The most filters in one query string. The default is 20.</summary>
    public int MaxTerms { get; init => field = Positive(value); } = 20;

    /// <summary>The most values after one <c>in:</c>. The default is 100.</summary>
    public int MaxListLength { get; init => field = Positive(value); } = 100;

    /// <summary>The size of a page that names none. The default is 20.</summary>
    public int DefaultPageSize { get; init => field = Positive(value); } = 20;

    /// <summary>The largest <c>size</c>. The default is 100.</summary>
    public int MaxPageSize { get; init => field = Positive(value); } = 100;

    internal ParameterExpression Row { get; } = Expression.Parameter(typeof(T), "row");

    internal FilterRules Rules => new(_fields, _ignored, MaxTerms, MaxListLength, Math.Min(DefaultPageSize, MaxPageSize), MaxPageSize);

    /// <summary>Reads a query string as it stands in a URL, with or without its <c>?</c>.</summary>
    /// <exception cref="QueryException">It is not allowed. <see cref="QueryException.Parameter"/> says where.</exception>
    public QueryFilter<T> Parse(string? queryString) => new(Row, FilterParser.Parse(queryString ?? "", Rules));

    /// <summary>Allows a field.</summary>
    /// <param name="name">Its name in query strings and results.</param>
    /// <param name="value">A member, a path such as <c>t => t.Album.Value.Title</c>, or anything else that a query can compute.</param>
    protected void Add<TValue>(string name, Expression<Func<T, TValue>> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        _fields.Add(QueryField.Create(Unused(name), value, Row));
    }

    /// <summary>Lets a parameter through that the application reads itself. Any other unknown one is an error.</summary>
    protected void Ignore(string name) => _ignored.Add(Unused(name));

    private static int Positive(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }

    private string Unused(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return FilterRules.Reserved.Contains(name) || _ignored.Contains(name) || Rules.Find(name) is not null
            ? throw new ArgumentException($"The name \"{name}\" is taken. Use each name once, and none of {string.Join(", ", FilterRules.Reserved)}.", nameof(name))
            : name;
    }
}
