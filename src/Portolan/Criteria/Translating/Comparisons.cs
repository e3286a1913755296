using System.Linq.Expressions;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Equality, order and membership, of single values, value objects and mapped objects.</summary>
internal static class Comparisons
{
    public static Scalar Translate(Translation translation, Term term, Bindings? scope)
    {
        var op = term.Kind switch
        {
            ExpressionType.Equal => ComparisonOperator.Equal,
            ExpressionType.NotEqual => ComparisonOperator.NotEqual,
            ExpressionType.LessThan => ComparisonOperator.Less,
            ExpressionType.LessThanOrEqual => ComparisonOperator.LessOrEqual,
            ExpressionType.GreaterThan => ComparisonOperator.Greater,
            _ => ComparisonOperator.GreaterOrEqual,
        };
        if (term[1] is { Kind: ExpressionType.Default, Detail: 0 })
        {
            var (first, second) = translation.Within(term[0], () => Calls.Compared(translation, term[0], scope));
            return Ranks(translation, op, first, second);
        }

        return Compare(translation, op, translation.Translate(term[0], scope), translation.Translate(term[1], scope));
    }

    /// <summary>Compares as a sort does, where null comes first.</summary>
    public static Scalar Ranks(Translation translation, ComparisonOperator op, Operand left, Operand right)
    {
        var (noLeft, noRight) = (left.Missing(translation), right.Missing(translation));
        return Logic.Or(Compare(translation, op, left, right), op switch
        {
            ComparisonOperator.Less => Logic.And(noLeft, Logic.Not(noRight)),
            ComparisonOperator.LessOrEqual => noLeft,
            ComparisonOperator.Greater => Logic.And(noRight, Logic.Not(noLeft)),
            ComparisonOperator.GreaterOrEqual => noRight,
            _ => Literal.False,
        });
    }

    public static Scalar Equal(Translation translation, Operand left, Operand right) => Compare(translation, ComparisonOperator.Equal, left, right);

    public static Scalar Compare(Translation translation, ComparisonOperator op, Operand left, Operand right)
    {
        (left, right) = (RefOperand.Unwrap(left), RefOperand.Unwrap(right));
        if (op is not (ComparisonOperator.Equal or ComparisonOperator.NotEqual))
        {
            if (left is CapturedOperand { IsNull: true } || right is CapturedOperand { IsNull: true })
            {
                return Literal.False;
            }

            var (a, b) = Pair(translation, Sortable(left), Sortable(right));
            return new Comparison(op, a.Scalar, b.Scalar);
        }

        var same = left is CapturedOperand && right is not CapturedOperand { IsNull: true } ? Same(translation, right, left) : Same(translation, left, right);
        return op == ComparisonOperator.Equal ? same
            : same is Comparison { Operator: ComparisonOperator.Equal } equal ? new Comparison(ComparisonOperator.NotEqual, equal.Left, equal.Right)
            : Logic.Not(same);

        Operand Sortable(Operand operand) => operand is CapturedOperand ? operand : StoredForms.Ordered(translation, translation.Scalar(operand));
    }

    /// <summary>Two single values in one stored form.</summary>
    public static (ScalarOperand Left, ScalarOperand Right) Pair(Translation translation, Operand left, Operand right)
    {
        if (left is CapturedOperand first && (right is not CapturedOperand || first.IsNull))
        {
            var other = translation.Scalar(right);
            return (first.Encode(translation, other.Codec, other.Scalar), other);
        }

        var one = translation.Scalar(left);
        var two = right is CapturedOperand second ? second.Encode(translation, one.Codec, one.Scalar) : translation.Scalar(right);
        if (!StoredForms.Agree(one.Codec, two.Codec))
        {
            (one, two) = (StoredForms.Native(translation, one), StoredForms.Native(translation, two));
        }

        return StoredForms.Agree(one.Codec, two.Codec) ? (one, two)
            : throw translation.Refuse($"A {one.Codec.ClrType.Name} and a {two.Codec.ClrType.Name} are stored differently. Use values of one type.");
    }

    /// <summary>Whether a captured collection holds an item.</summary>
    public static Scalar Contains(Translation translation, CapturedOperand list, Operand item, bool ignoresCase)
    {
        if (ignoresCase || (list.Facts & Facts.IgnoresCase) > 0)
        {
            item = Texts.Upper(translation, item);
            list = list.Map(list.Type, items => Array.ConvertAll((object?[])items, one => (object?)(one is string text ? TextRules.ToUpper(text) : null)));
        }

        item = RefOperand.Unwrap(item);
        var holdsNull = list.Facts is not { } facts ? list.Passes(translation, items => ((object?[])items!).Contains(null)) : facts.HasFlag(Facts.HoldsNull) ? Literal.True : Literal.False;
        return Logic.Or(Logic.And(holdsNull, item.Missing(translation)), item switch
        {
            EntityOperand { Key: [var key] } entity => list.Holds(translation, key, one => KeyOf(entity.Entity, one)),
            EntityOperand entity => HoldsAll(translation, list, entity.Key, one => KeyOf(entity.Entity, one)),
            RecordOperand record when record.Parts.Select(p => translation.Scalar(p.Value)).ToArray() is var parts =>
                HoldsAll(translation, list, [.. parts.Select(p => p.Scalar)], one => TupleOf(parts, one)),
            _ => HoldsValue(translation, list, Comparable(translation, translation.Scalar(item))),
        });
    }

    public static Value KeyOf(EntityModel entity, object value) =>
        value is IRef || entity.Layout.Root.ClrType.IsInstanceOfType(value) ? Keys.OfTarget(entity.Layout.Entities.FindLast(e => e.ClrType.IsInstanceOfType(value)) ?? entity, value) : Keys.Encode(entity, value);

    private static Scalar Same(Translation translation, Operand left, Operand right) => (left, right) switch
    {
        (_, CapturedOperand { IsNull: true }) => left.Missing(translation),
        (ChoiceOperand choice, _) => choice.Holds(branch => Equal(translation, branch, right)),
        (_, ChoiceOperand choice) => choice.Holds(branch => Equal(translation, left, branch)),
        (EntityOperand entity, CapturedOperand captured) => OrBothMissing(translation, left, right, Logic.KeysMatch(
            entity.Key, entity.Key.Select((part, i) => captured.ToScalar(translation, part.Type, mayBeNull: true, one => Keys.Part(KeyOf(entity.Entity, one), i))))),
        (EntityOperand a, EntityOperand b) when a.Entity.Layout.Table == b.Entity.Layout.Table => OrBothMissing(translation, left, right, Logic.KeysMatch(a.Key, b.Key)),
        (ValueObjectOperand value, _) => OrBothMissing(translation, left, right, Logic.And([
            Logic.Not(left.Missing(translation)), Logic.Not(right.Missing(translation)),
            .. value.Member.Members.Select(member => Equal(translation, value.Read(translation, member), PartOf(translation, right, member)))])),
        (RecordOperand a, RecordOperand b) when a.Parts.Length == b.Parts.Length => Logic.And(a.Parts.Zip(b.Parts, (x, y) => Equal(translation, x.Value, y.Value))),
        (RecordOperand, ValueObjectOperand) => Same(translation, right, left),

        // Empty text that is stored as null need not be looked at, and then an index can serve.
        (ScalarOperand { Scalar: Coalesce { Second: Literal { Value.Reference: "" } } text } value, CapturedOperand { Facts: Facts.None }) => Same(translation, value.With(text.First), right),
        _ => SameValue(translation, Pair(translation, left, right)),
    };

    private static Scalar SameValue(Translation translation, (ScalarOperand Left, ScalarOperand Right) pair) => Logic.Equal(Comparable(translation, pair.Left).Scalar, pair.Right.Scalar);

    private static ScalarOperand Comparable(Translation translation, ScalarOperand value) => value.Codec.Form == CodecForm.Json ? StoredForms.Native(translation, value) : value;

    private static Scalar OrBothMissing(Translation translation, Operand left, Operand right, Scalar same) =>
        Logic.Or(same, Logic.And(left.Missing(translation), right.Missing(translation)));

    /// <summary>What stands for a member of a value object in something that is compared with it or assigned to it.</summary>
    public static Operand PartOf(Translation translation, Operand whole, Member member) => whole switch
    {
        CapturedOperand captured => new CapturedOperand(member.Type, inputs => captured.Read(inputs) is { } value ? member.Path.Last.Get(value) : null, facts: null),
        ValueObjectOperand value when value.Member.Members.Find(member.Name) is { } same => value.Read(translation, same),
        RecordOperand record when record.Find(member.Name) is { } part => part,
        _ => throw translation.Unsupported(),
    };

    private static Scalar HoldsValue(Translation translation, CapturedOperand list, ScalarOperand item) => Logic.Or(
        list.Holds(translation, item.Scalar, one => StoredForms.Encode(item.Codec, one)),
        !item.DecodesNull ? Literal.False
            : Logic.And(Logic.IsNull(item.Scalar), list.Passes(translation, items => ((object?[])items!).Any(one => one is not null && StoredForms.Encode(item.Codec, one).IsNull))));

    private static Scalar HoldsAll(Translation translation, CapturedOperand list, Scalar[] parts, Func<object, Value> encode)
    {
        var argument = translation.Arguments.Add(default, isNullable: false, inputs => Value.OfList([.. ((object?[])list.Read(inputs)!).OfType<object>().Select(encode).Where(v => !v.IsNull)]));
        return KeyLists.Holds(parts, argument.Index);
    }

    private static Value TupleOf(ScalarOperand[] parts, object item) =>
        item is System.Runtime.CompilerServices.ITuple tuple && tuple.Length == parts.Length && Enumerable.Range(0, parts.Length).All(i => tuple[i] is not null)
            ? Value.OfList([.. parts.Select((part, i) => StoredForms.Encode(part.Codec, tuple[i]!))])
            : throw new QueryException("Contains over several values takes tuples that hold no null. Use those, or write list.Any(item => ...).");
}
