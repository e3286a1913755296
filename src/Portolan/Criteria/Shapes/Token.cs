using System.Linq.Expressions;

namespace Portolan.Criteria;

/// <summary>
/// One node of a query's shape, which lists its nodes with each after its operands. The translator sees nothing but the shape, so
/// queries with equal shapes can share a plan.
/// </summary>
/// <param name="Kind">What it does. A constant is a captured value, and a default is a value that is part of the shape.</param>
/// <param name="Type">The type of its result.</param>
/// <param name="Detail">Its member, name, type or value, where it has one.</param>
/// <param name="Count">How many operands it has.</param>
/// <param name="Index">A captured value's number, or the level of a parameter or of a lambda's first parameter.</param>
/// <param name="Facts">What is known of a captured value.</param>
internal readonly record struct Token(ExpressionType Kind, Type Type, object? Detail = null, int Count = 0, int Index = 0, Facts Facts = Facts.None);

/// <summary>What a plan may assume about a captured value.</summary>
[Flags]
internal enum Facts : byte
{
    None = 0,
    Null = 1,
    EmptyText = 2,

    /// <summary>It is a collection to be searched, and has been copied to an array of objects.</summary>
    List = 4,
    HoldsNull = 8,
    IgnoresCase = 16,
}
