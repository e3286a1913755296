namespace Portolan.Storage;

/// <summary>A test that is true or false, never null.</summary>
internal abstract class Condition() : Scalar(StoreType.Boolean, isNullable: false)
{
    /// <summary>All of the terms that are not null; null if there are none.</summary>
    public static Scalar? All(params ReadOnlySpan<Scalar?> terms)
    {
        List<Scalar> present = [];
        foreach (var term in terms)
        {
            if (term is not null)
            {
                present.Add(term);
            }
        }

        return present.Count > 1 ? new Logical(isAnd: true, present) : present.FirstOrDefault();
    }
}

/// <summary>Null equals null and differs from all else; the other operators are false if either side is null.</summary>
internal sealed class Comparison(ComparisonOperator op, Scalar left, Scalar right) : Condition
{
    public ComparisonOperator Operator { get; } = op;

    public Scalar Left { get; } = left;

    public Scalar Right { get; } = right;
}

internal enum ComparisonOperator : byte
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// <summary>Whether a foreign key leads to a key, as the store's own constraint decides it, collation included. Null matches nothing.</summary>
internal sealed class KeyMatch(Scalar left, Scalar right) : Condition
{
    public Scalar Left { get; } = left;

    public Scalar Right { get; } = right;
}

/// <summary>All or any of the conditions. There may be many thousands.</summary>
internal sealed class Logical(bool isAnd, IReadOnlyList<Scalar> terms) : Condition
{
    public bool IsAnd { get; } = isAnd;

    public IReadOnlyList<Scalar> Terms { get; } = terms;
}

internal sealed class Not(Scalar operand) : Condition
{
    public Scalar Operand { get; } = operand;
}

internal sealed class IsNull(Scalar operand) : Condition
{
    public Scalar Operand { get; } = operand;
}

/// <summary>Whether a list argument, of any length and with no nulls, holds the operand. False for a null operand.</summary>
internal sealed class InList(Scalar operand, int argument) : Condition
{
    public Scalar Operand { get; } = operand;

    public int Argument { get; } = argument;
}

/// <summary>Whether a query, which reads no outer source, gives a row equal to the operands. Nothing on either side is null.</summary>
internal sealed class InQuery(IReadOnlyList<Scalar> operands, Select query) : Condition
{
    public IReadOnlyList<Scalar> Operands { get; } = operands;

    public Select Query { get; } = query;
}

/// <summary>Whether a query, which may read outer sources, gives any row.</summary>
internal sealed class Exists(Select query) : Condition
{
    public Select Query { get; } = query;
}

/// <summary>An ordinal search with no wildcards. False if either side is null.</summary>
internal sealed class TextMatch(TextMatchKind kind, Scalar text, Scalar part) : Condition
{
    public TextMatchKind Kind { get; } = kind;

    public Scalar Text { get; } = text;

    public Scalar Part { get; } = part;
}

internal enum TextMatchKind : byte
{
    Contains,
    StartsWith,
    EndsWith,

    /// <summary>The part is a pattern for the whole text: <c>%</c> is any run, <c>_</c> one code point, and <c>\</c> makes the next character plain.</summary>
    Like,
}
