using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Count, Sum, Min, Max and Average, over a group, a relation or a whole query.</summary>
internal static class Aggregates
{
    public static ScalarOperand Over(Translation translation, Operand source, AggregateKind kind, Type type)
    {
        if (source is GroupOperand group)
        {
            return Of(translation, kind, type, group.Item, group.Filter, group.IsDistinct, group.Raise);
        }

        var items = Steps.Settle(((SequenceOperand)source).Open());

        // SQL gives an aggregate that reads only outer rows to the outer query, so a computed one also reads a row of its own.
        var own = items.Element is ScalarOperand { Scalar: ColumnRef column } && column.Source == items.From ? Literal.True : (Scalar)new Not(new IsNull(items.Identity[0]));
        var result = Of(translation, kind, type, items.Element, kind == AggregateKind.Count && !items.IsDistinct ? Literal.True : own, items.IsDistinct, value => new Subquery(items.Select([value]), value.IsNullable));
        return result.With(Logic.NullIf(source.Missing(translation), result.Scalar));
    }

    /// <summary>The aggregate of the items that pass a filter. <paramref name="raise"/> brings it to where it is used.</summary>
    public static ScalarOperand Of(Translation translation, AggregateKind kind, Type type, Operand item, Scalar filter, bool isDistinct, Func<Scalar, Scalar> raise)
    {
        if (kind == AggregateKind.Count)
        {
            return ScalarOperand.Of(isDistinct ? CountDistinct(translation, item, filter, raise) : raise(Count(filter)), type);
        }

        if (kind is AggregateKind.Min or AggregateKind.Max)
        {
            var ordered = StoredForms.Ordered(translation, translation.Scalar(item));
            return new(raise(new Aggregate(kind, Only(filter, ordered.Scalar), ordered.Scalar.Type)), ordered.Codec);
        }

        var value = translation.Native(item);
        var number = Numbers.Number(translation, value);
        var stored = kind == AggregateKind.Average && number.Type.Kind == ValueKind.Integer ? StoreType.Double : Numbers.Widest(number.Type);
        var total = raise(new Aggregate(kind, Only(filter, number), stored, isDistinct));
        return value.Codec.ClrType == Reflected.Core(type) ? new(total, value.Codec) : ScalarOperand.Of(total, type);
    }

    private static Scalar Only(Scalar filter, Scalar value) => Logic.If(filter, value, Logic.Null(value.Type), value.Type);

    private static Aggregate Count(Scalar filter) => new(AggregateKind.Count, filter == Literal.True ? null : Only(filter, Logic.Integer(1)), StoreType.Int64);

    // C# counts null as one of the distinct values, and SQL does not.
    private static Scalar CountDistinct(Translation translation, Operand item, Scalar filter, Func<Scalar, Scalar> raise)
    {
        var value = RefOperand.Unwrap(item) is EntityOperand { Key: [var key] } ? key : translation.Scalar(item).Scalar;
        var present = raise(new Aggregate(AggregateKind.Count, Only(filter, value), StoreType.Int64, isDistinct: true));
        if (!value.IsNullable)
        {
            return present;
        }

        var anyNull = new Comparison(ComparisonOperator.Greater, raise(Count(Logic.And(filter, Logic.IsNull(value)))), Logic.Integer(0));
        return Numbers.Compute(ArithmeticOperator.Add, present, Logic.If(anyNull, Logic.Integer(1), Logic.Integer(0), StoreType.Int64));
    }
}
