using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Portolan.Querying;

namespace Portolan;

/// <summary>
/// Declares queries once, with typed parameters, so that a call builds no expression tree. A prepared query is immutable, and
/// serves any session of any store: keep it in a static field. For more than three parameters, pass a record or a tuple.
/// </summary>
public static class PreparedQuery
{
    /// <summary>Declares a query with no parameter.</summary>
    /// <param name="definition">The steps, as in <c>(Query&lt;Track&gt; tracks, int album) => tracks.Where(t => t.AlbumId == album)</c>.</param>
    /// <param name="mapName">The name of a second map.</param>
    /// <exception cref="QueryException">The definition is not one chain of steps.</exception>
    public static PreparedQuery<TResult> Create<T, TResult>(Expression<Func<Query<T>, Query<TResult>>> definition, string? mapName = null)
        where T : class => new(Parse<T>(definition, mapName));

    /// <summary>Declares a query with one parameter.</summary>
    /// <inheritdoc cref="Create{T, TResult}" />
    public static PreparedQuery<T1, TResult> Create<T, T1, TResult>(Expression<Func<Query<T>, T1, Query<TResult>>> definition, string? mapName = null)
        where T : class => new(Parse<T>(definition, mapName));

    /// <summary>Declares a query with two parameters.</summary>
    /// <inheritdoc cref="Create{T, TResult}" />
    public static PreparedQuery<T1, T2, TResult> Create<T, T1, T2, TResult>(Expression<Func<Query<T>, T1, T2, Query<TResult>>> definition, string? mapName = null)
        where T : class => new(Parse<T>(definition, mapName));

    /// <summary>Declares a query with three parameters.</summary>
    /// <inheritdoc cref="Create{T, TResult}" />
    public static PreparedQuery<T1, T2, T3, TResult> Create<T, T1, T2, T3, TResult>(Expression<Func<Query<T>, T1, T2, T3, Query<TResult>>> definition, string? mapName = null)
        where T : class => new(Parse<T>(definition, mapName));

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(decimal))] // Building a lambda looks its operators up by name.
    private static Template Parse<T>(LambdaExpression definition, string? mapName) => new(definition, Template.Root<T>(mapName));
}

/// <summary>A query that <see cref="PreparedQuery"/> has declared, with no parameter.</summary>
public sealed class PreparedQuery<TResult>
{
    private readonly Template _template;

    internal PreparedQuery(Template template) => _template = template;

    /// <summary>The query in a session, ready for any result or further step.</summary>
    public Query<TResult> For(DataSession session) => _template.Bind<TResult>(session);
}

/// <summary>A query that <see cref="PreparedQuery"/> has declared, with one parameter.</summary>
public sealed class PreparedQuery<T1, TResult>
{
    private readonly Template _template;

    internal PreparedQuery(Template template) => _template = template;

    /// <summary>The query in a session with this argument, ready for any result or further step.</summary>
    public Query<TResult> For(DataSession session, T1 argument) => _template.Bind<TResult>(session, [argument]);
}

/// <summary>A query that <see cref="PreparedQuery"/> has declared, with two parameters.</summary>
public sealed class PreparedQuery<T1, T2, TResult>
{
    private readonly Template _template;

    internal PreparedQuery(Template template) => _template = template;

    /// <summary>The query in a session with these arguments, ready for any result or further step.</summary>
    public Query<TResult> For(DataSession session, T1 first, T2 second) => _template.Bind<TResult>(session, first, second);
}

/// <summary>A query that <see cref="PreparedQuery"/> has declared, with three parameters.</summary>
public sealed class PreparedQuery<T1, T2, T3, TResult>
{
    private readonly Template _template;

    internal PreparedQuery(Template template) => _template = template;

    /// <summary>The query in a session with these arguments, ready for any result or further step.</summary>
    public Query<TResult> For(DataSession session, T1 first, T2 second, T3 third) => _template.Bind<TResult>(session, first, second, third);
}
