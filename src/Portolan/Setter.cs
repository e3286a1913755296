using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Portolan.Criteria;

namespace Portolan;

/// <summary>Collects what a set-based write sets. If a member is set twice, the last value stands.</summary>
/// <typeparam name="TSource">The query's items, from which values are computed.</typeparam>
/// <typeparam name="TTarget">The class that is written.</typeparam>
public sealed class Setter<TSource, TTarget>
{
    private readonly List<Assignment> _assignments = [];

    private Setter()
    {
    }

    /// <summary>Sets a member, a value object or a reference to the same value in every row.</summary>
    [OverloadResolutionPriority(1)] // So that a bare null is a value.
    public Setter<TSource, TTarget> Set<TValue>(Expression<Func<TTarget, TValue>> member, TValue value) => Add(member, null, value);

    /// <summary>Sets a member to a value that the store computes from each row as it was before the write.</summary>
    public Setter<TSource, TTarget> Set<TValue>(Expression<Func<TTarget, TValue>> member, Expression<Func<TSource, TValue>> value) =>
        Add(member, value ?? throw new ArgumentNullException(nameof(value)), null);

    internal static List<Assignment> Collect(Action<Setter<TSource, TTarget>> set)
    {
        ArgumentNullException.ThrowIfNull(set);
        var setter = new Setter<TSource, TTarget>();
        set(setter);
        return setter._assignments;
    }

    private Setter<TSource, TTarget> Add(LambdaExpression member, LambdaExpression? formula, object? value)
    {
        _assignments.Add(new(member ?? throw new ArgumentNullException(nameof(member)), formula, value));
        return this;
    }
}
