using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>One aggregate of one group, so far.</summary>
internal struct Accumulator
{
    private long _count;
    private Value _value;
    private Int128 _integers;
    private HashSet<Value>? _seen;

    public void Add(Aggregate aggregate, in Value value)
    {
        if (value.IsNull || (aggregate.IsDistinct && !(_seen ??= []).Add(value)))
        {
            return;
        }

        _count++;
        switch (aggregate.Kind)
        {
            case AggregateKind.Min when _count == 1 || ValueOrder.Compare(value, _value) < 0:
            case AggregateKind.Max when _count == 1 || ValueOrder.Compare(value, _value) > 0:
                _value = value;
                break;
            case AggregateKind.Sum or AggregateKind.Average when value.Kind == ValueKind.Real:
                _value = Value.Of(_value.Real + value.Real);
                break;
            case AggregateKind.Sum or AggregateKind.Average when value.Kind == ValueKind.Decimal:
                _value = Value.Of(_value.Decimal + value.Decimal);
                break;
            case AggregateKind.Sum or AggregateKind.Average:
                // In 128 bits, whether a sum overflows does not depend on the order of its rows.
                _integers += value.Low;
                break;
        }
    }

    public readonly Value Result(Aggregate aggregate) => (aggregate.Kind, aggregate.Operand?.Type.Kind) switch
    {
        (AggregateKind.Count, _) => Value.Of(_count),
        (AggregateKind.Sum, ValueKind.Real) => Value.Of(_value.Real),
        (AggregateKind.Sum, ValueKind.Decimal) => Value.Of(_value.Decimal),
        (AggregateKind.Sum, _) when aggregate.Type.Kind == ValueKind.Decimal => Value.Of((decimal)_integers),
        (AggregateKind.Sum, _) => new(aggregate.Type.Kind, checked((long)_integers)),
        _ when _count == 0 => default,
        (AggregateKind.Average, ValueKind.Real) => Value.Of(_value.Real / _count),
        (AggregateKind.Average, ValueKind.Decimal) => Value.Of(NumberRules.Divide(_value.Decimal, _count)!.Value),
        (AggregateKind.Average, _) => Value.Of((double)_integers / _count),
        _ => _value,
    };
}
