using System.Collections;
using System.Collections.Concurrent;
using System.Linq.Expressions;

namespace Portolan.Conformance.Tests.Differential;

/// <summary>Makes random terms.</summary>
internal sealed class TermMaker(Random random)
{
    // Text is where stores differ most.
    private static readonly Type[] Comparable =
    [
        typeof(string), typeof(string), typeof(string), typeof(string), typeof(string), typeof(int), typeof(int), typeof(int?), typeof(long?), typeof(decimal), typeof(decimal?),
        typeof(double), typeof(double?), typeof(DateTime), typeof(DateTime?), typeof(DateTimeOffset?), typeof(DateOnly?), typeof(TimeOnly?), typeof(TimeSpan?),
        typeof(Guid?), typeof(bool), typeof(bool?),
    ];

    private static readonly ExpressionType[] Comparisons =
    [
        ExpressionType.Equal, ExpressionType.NotEqual, ExpressionType.LessThan, ExpressionType.LessThanOrEqual, ExpressionType.GreaterThan, ExpressionType.GreaterThanOrEqual,
    ];

    private static readonly ConcurrentDictionary<(ExpressionType, Type), Func<object?[], object?>> Compiled = [];

    private bool _insidePart;

    /// <summary>A term of any type, which reads the row.</summary>
    public Term Any(int depth) => Read(random.Pick(Comparable), depth);

    public Term Condition(int depth) => random.Next(depth <= 0 ? 10 : 18) switch
    {
        < 5 => Comparison(depth),
        < 8 => Apply(random.Pick([.. Operations.ByResult[typeof(bool)]]), depth),
        8 => Contains(depth),
        9 => random.Pick([.. Leaves.OfSpecimen[typeof(bool)]]),
        < 12 => Combine(Condition(depth - 1), Condition(depth - 1), Expression.AndAlso, (a, b) => a & b),
        < 14 => Combine(Condition(depth - 1), Condition(depth - 1), Expression.OrElse, (a, b) => a | b),
        < 16 when Condition(depth - 1) is var test => new(Expression.Not(test.Body), subject => test.Answer(subject) is false),
        _ => _insidePart ? Comparison(depth) : OverParts(depth),
    };

    /// <summary>A term of this type that reads the row.</summary>
    public Term Read(Type type, int depth)
    {
        Term[] members = [.. _insidePart && Leaves.OfPart.Contains(type) && random.Next(3) > 0 ? Leaves.OfPart[type] : Leaves.OfSpecimen[type]];
        var (inner, choice) = (Nullable.GetUnderlyingType(type), random.Next(10));
        return type == typeof(bool) && depth > 0 && choice < 7 ? Condition(depth - 1)
            : inner is not null && choice < 3 && (Leaves.OfSpecimen.Contains(inner) || Operations.ByResult.Contains(inner)) ? Read(inner, depth).Lift()
            : members.Length == 0 || (depth > 0 && choice > 5 && Operations.ByResult.Contains(type)) ? Apply(random.Pick([.. Operations.ByResult[type]]), depth - 1)
            : random.Pick(members);
    }

    private static Term Combine(Term left, Term right, Func<Expression, Expression, Expression> join, Func<bool, bool, bool> answer) =>
        new(join(left.Body, right.Body), subject => answer(left.Answer(subject) is true, right.Answer(subject) is true));

    private static MemberExpression Capture(object? value, Type type) =>
        Expression.Property(Expression.Constant(Activator.CreateInstance(typeof(Captured<>).MakeGenericType(type), [value])), nameof(Captured<>.Value));

    private object? Value(Type type)
    {
        var values = Leaves.Values[Nullable.GetUnderlyingType(type) ?? type];
        return Term.Lifted(type) == type && random.Next(10) == 0 ? null : values.GetValue(random.Next(values.Length));
    }

    private Term Operand(Type type, int depth)
    {
        if (random.Next(3) == 0)
        {
            return Read(type, depth);
        }

        var value = Value(type);
        return new(random.Next(4) == 0 ? Expression.Constant(value, type) : Capture(value, type), _ => value);
    }

    private Term Apply(Operation operation, int depth)
    {
        Term[] operands = [.. operation.Template.Parameters.Select((p, i) => i == 0 ? Read(p.Type, depth) : Operand(p.Type, depth))];
        return new(Term.Fill(operation.Template, operands.Select(o => o.Body)), subject => operation.Answer(Array.ConvertAll(operands, o => o.Answer(subject))));
    }

    private Term Comparison(int depth)
    {
        var type = random.Pick(Comparable);
        var kind = Comparisons[random.Next(type == typeof(string) || Term.Lifted(type) == typeof(bool?) ? 2 : Comparisons.Length)];
        var (left, right) = (Read(type, depth), Operand(type, depth));
        (left, right) = random.Next(5) == 0 ? (right, left) : (left, right);
        var answer = Compiled.GetOrAdd((kind, type), key => Operations.Lifted(key.Item1, key.Item2));
        return new(Expression.MakeBinary(kind, left.Body, right.Body), subject => answer([left.Answer(subject), right.Answer(subject)]));
    }

    private Term Contains(int depth)
    {
        var item = Any(depth);
        var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(item.Type))!;
        for (var count = random.Pick([0, 1, 2, 5, 30]); count > 0; count--)
        {
            list.Add(Value(item.Type));
        }

        var call = random.Next(2) == 0
            ? Expression.Call(Capture(list, list.GetType()), nameof(list.Contains), null, item.Body)
            : Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [item.Type], Capture(list, list.GetType()), item.Body);
        return new(call, subject => list.Contains(item.Answer(subject)));
    }

    private Term OverParts(int depth)
    {
        _insidePart = true;
        var test = Condition(depth - 1);
        _insidePart = false;
        var name = random.Pick([nameof(Enumerable.Any), nameof(Enumerable.All), nameof(Enumerable.Count)]);
        var call = Expression.Call(typeof(Enumerable), name, [typeof(Part)], Expression.Property(Term.Specimen, nameof(Specimen.Parts)), Expression.Lambda(test.Body, Term.Part));
        int Matches(Subject subject) => subject.Specimen.Parts.Count(part => test.Answer(subject with { Part = part }) is true);
        return name switch
        {
            nameof(Enumerable.Any) => new(call, subject => Matches(subject) > 0),
            nameof(Enumerable.All) => new(call, subject => Matches(subject) == subject.Specimen.Parts.Count),
            _ => new(Expression.Equal(call, Expression.Constant(1)), subject => Matches(subject) == 1),
        };
    }
}
