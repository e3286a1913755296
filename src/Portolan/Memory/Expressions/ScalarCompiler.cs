using System.Diagnostics;
using System.Runtime.CompilerServices;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Turns a scalar into a closure.</summary>
internal static class ScalarCompiler
{
    public static Evaluator Compile(Scalar scalar, Scope scope) => scalar switch
    {
        ColumnRef column => Read((scope.SlotOf(column.Source), column.Column.Ordinal)),
        OutputRef output => Read((scope.SlotOf(output.Source), output.Index)),
        Aggregate aggregate => Read(scope.PlaceOf(aggregate)),
        Argument { Index: var index } => frame => frame.Arguments[index],
        Literal { Value: var value } => _ => value,
        Arithmetic arithmetic => Lift(scope.Evaluator(arithmetic.Left), scope.Evaluator(arithmetic.Right), Numbers.Operation(arithmetic)),
        Cast cast => Lift(scope.Evaluator(cast.Operand), Numbers.Conversion(cast.Operand.Type, cast.Type)),
        Coalesce coalesce => FirstPresent(scope.Evaluator(coalesce.First), scope.Evaluator(coalesce.Second)),
        Choice choice => Choose([.. choice.Branches.Select(b => (scope.Evaluator(b.When), scope.Evaluator(b.Then)))], scope.Evaluator(choice.Otherwise)),
        Call call => Functions.Compile(call, [.. call.Operands.Select(scope.Evaluator)]),
        Subquery subquery => OverQuery(subquery.Query, scope, static rows => rows.FirstOrDefault()?[0] ?? default),
        Exists exists => OverQuery(exists.Query, scope, static rows => Value.Of(rows.Any())),
        Condition condition => Conditions.Compile(condition, scope),
        _ => throw new UnreachableException(),
    };

    /// <summary>A function of one value that gives null for null.</summary>
    public static Evaluator Lift(Evaluator operand, Func<Value, Value> function) =>
        frame => operand(frame) is { IsNull: false } value ? function(value) : default;

    /// <summary>A function of two values that gives null if either is.</summary>
    public static Evaluator Lift(Evaluator left, Evaluator right, Func<Value, Value, Value> function) =>
        frame => left(frame) is { IsNull: false } first && right(frame) is { IsNull: false } second ? function(first, second) : default;

    public static Value[] EvaluateAll(Evaluator[] terms, Frame frame)
    {
        var values = new Value[terms.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = terms[i](frame);
        }

        return values;
    }

    /// <summary>Several terms as one value, to be looked up in a set.</summary>
    public static Evaluator Tuple(Evaluator[] terms) => terms is [var only] ? only : frame => Value.OfList(EvaluateAll(terms, frame));

    private static Evaluator Read((int Slot, int Index) place)
    {
        var (slot, index) = place;
        return frame => frame.Rows[slot] is { } row ? row[index] : default;
    }

    private static Evaluator FirstPresent(Evaluator first, Evaluator second) => frame => first(frame) is { IsNull: false } value ? value : second(frame);

    private static Evaluator Choose((Evaluator When, Evaluator Then)[] branches, Evaluator otherwise) => frame =>
    {
        foreach (var (when, then) in branches)
        {
            if (when(frame).Boolean)
            {
                return then(frame);
            }
        }

        return otherwise(frame);
    };

    private static Evaluator OverQuery(Select query, Scope scope, Func<IEnumerable<Value[]>, Value> answer)
    {
        var inner = new Scope(scope.Shape, scope);
        var plan = new SelectPlan(query, inner);
        scope.Absorb(inner);
        if (inner.OuterReads.Count > 0)
        {
            return frame => answer(plan.Rows(frame));
        }

        var place = scope.Shape.AddKept();
        Func<Frame, StrongBox<Value>> run = frame => new(answer(plan.Rows(frame)));
        return frame => frame.Keep(place, run).Value;
    }
}
