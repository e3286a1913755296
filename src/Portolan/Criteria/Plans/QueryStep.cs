using System.Linq.Expressions;

namespace Portolan.Criteria;

/// <summary>One call of a query, after those before it. The first names the class, and its argument is the name of the map.</summary>
/// <param name="Previous">The step before it.</param>
/// <param name="Name">The name of the method.</param>
/// <param name="Type">The type of the items after it.</param>
/// <param name="Argument">An expression, a spec, a count, or a value that is part of the shape.</param>
internal sealed record QueryStep(QueryStep? Previous, string Name, Type Type, object? Argument)
{
    public const string IgnoreFilter = nameof(IgnoreFilter);
    public const string Include = nameof(Include);
    public const string ForUpdate = nameof(ForUpdate);

    public static QueryStep Root(Type type, string? mapName) => new(null, "Query", type, mapName);

    /// <summary>Writes the steps from the last to the first, each as a call on nothing, and gives their number.</summary>
    public int WriteTo(QueryShape shape, Variables? variables)
    {
        var (writer, count) = (new ShapeWriter(shape, variables), 0);
        for (var step = this; step is not null; step = step.Previous, count++)
        {
            shape.Pin(null, typeof(void));
            switch (step.Argument)
            {
                case Expression node:
                    writer.Write(node);
                    break;
                case SpecNode spec:
                    writer.Write(spec);
                    break;
                case long number:
                    shape.Capture(step.Argument, number.GetType());
                    break;
                case not null:
                    shape.Pin(step.Argument, typeof(object));
                    break;
            }

            shape.Add(new(ExpressionType.Call, step.Type, step.Name, step.Argument is null ? 1 : 2));
        }

        return count;
    }
}

/// <summary>What is wanted of a query.</summary>
internal enum Goal
{
    List,
    First,
    Single,
    Stream,
    Slice,
    Any,
    Count,

    /// <summary>The count beside a page, which takes no lock.</summary>
    Total,
    Sum,
    Min,
    Max,
    Average,
    Update,
    Delete,
    Insert,
}

/// <summary>One <c>Set</c> of an update or insert. <paramref name="Formula"/> computes the value; with none, it is <paramref name="Value"/>.</summary>
internal sealed record Assignment(LambdaExpression Member, LambdaExpression? Formula, object? Value);

/// <summary>The end of a query.</summary>
/// <param name="Goal">What is wanted.</param>
/// <param name="Type">The type of a result, or the class that is inserted.</param>
/// <param name="Detail">A slice's <see cref="CursorShape"/>, or the name of the map that is inserted into.</param>
/// <param name="Assignments">What a write sets.</param>
internal readonly record struct Request(Goal Goal, Type Type, object? Detail = null, IReadOnlyList<Assignment>? Assignments = null);
