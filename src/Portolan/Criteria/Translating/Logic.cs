using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Builds conditions, and leaves out what is known already.</summary>
internal static class Logic
{
    public static Scalar And(params IEnumerable<Scalar> terms) => Join(isAnd: true, terms);

    public static Scalar Or(params IEnumerable<Scalar> terms) => Join(isAnd: false, terms);

    public static Scalar Not(Scalar condition) =>
        condition == Literal.True ? Literal.False : condition == Literal.False ? Literal.True : condition is Not not ? not.Operand : new Not(condition);

    public static Scalar IsNull(Scalar value) => value is Literal { Value.IsNull: true } ? Literal.True : value.IsNullable ? new IsNull(value) : Literal.False;

    public static Scalar Equal(Scalar left, Scalar right) => new Comparison(ComparisonOperator.Equal, left, right);

    /// <summary>A Boolean as a condition, where null is false.</summary>
    public static Scalar Truth(Scalar value) => value.IsNullable ? Equal(value, Literal.True) : value;

    public static Scalar KeysMatch(IEnumerable<Scalar> left, IEnumerable<Scalar> right) => And(left.Zip(right, (a, b) => new KeyMatch(a, b)));

    public static Scalar If(Scalar condition, Scalar then, Scalar otherwise, ColumnType type) =>
        condition == Literal.True ? then : condition == Literal.False ? otherwise : new Choice([(condition, then)], otherwise, type.Store);

    public static Scalar NullIf(Scalar condition, Scalar value) => If(condition, Null(value.Type), value, value.Type);

    public static Literal Null(ColumnType type) => new(default, type.Store);

    public static Literal Integer(long number) => new(Value.Of(number), StoreType.Int32);

    public static Literal Text(string text) => new(Value.Of(text), StoreType.Text);

    /// <summary>Null for a condition that always holds.</summary>
    public static Scalar? Optional(Scalar condition) => condition == Literal.True ? null : condition;

    private static Scalar Join(bool isAnd, IEnumerable<Scalar> terms)
    {
        var (neutral, decisive) = isAnd ? (Literal.True, Literal.False) : (Literal.False, Literal.True);
        List<Scalar> kept = [.. terms.Where(t => t != neutral).SelectMany(t => t is Logical same && same.IsAnd == isAnd ? same.Terms : [t])];
        return kept.Contains(decisive) ? decisive : kept.Count > 1 ? new Logical(isAnd, kept) : kept.FirstOrDefault(neutral);
    }
}
