namespace Portolan.Storage;

/// <summary>
/// An expression over rows, with C#'s meaning and not SQL's. A condition is a Boolean scalar that is never null, and any
/// scalar can be an output, a sort term or an operand. Operands have one <see cref="ValueKind"/>, unless they are null literals.
/// </summary>
internal abstract class Scalar(ColumnType type, bool isNullable)
{
    public ColumnType Type { get; } = type;

    public bool IsNullable { get; } = isNullable;
}

/// <summary>A column; nullable also where its source is optionally joined.</summary>
internal sealed class ColumnRef(TableSource source, Column column, bool isNullable) : Scalar(column.Type, isNullable)
{
    public TableSource Source { get; } = source;

    public Column Column { get; } = column;
}

/// <summary>An output of a <see cref="QuerySource"/> or <see cref="ListSource"/>.</summary>
internal sealed class OutputRef(Source source, int index, ColumnType type, bool isNullable) : Scalar(type, isNullable)
{
    public Source Source { get; } = source;

    public int Index { get; } = index;
}

/// <summary>One of the statement's arguments. It may lie outside the limits of the column that it is compared with.</summary>
internal sealed class Argument(int index, ColumnType type, bool isNullable = false) : Scalar(type, isNullable)
{
    public int Index { get; } = index;
}

/// <summary>A value fixed by the code or the maps, never by a user's input.</summary>
internal sealed class Literal(Value value, ColumnType type) : Scalar(type, value.IsNull)
{
    public static Literal True { get; } = new(Value.Of(true), StoreType.Boolean);

    public static Literal False { get; } = new(Value.Of(false), StoreType.Boolean);

    public Value Value { get; } = value;
}

/// <summary>
/// Null if either side is. Integer division and remainder truncate, a decimal quotient is rounded half away from zero to
/// <see cref="DecimalScale"/> places, and dividing by zero gives null. Integers are computed in 64 bits, and floats as doubles.
/// </summary>
internal sealed class Arithmetic(ArithmeticOperator op, Scalar left, Scalar right, ColumnType type)
    : Scalar(type, left.IsNullable || right.IsNullable || op is ArithmeticOperator.Divide or ArithmeticOperator.Remainder)
{
    public const int DecimalScale = 12;

    public ArithmeticOperator Operator { get; } = op;

    public Scalar Left { get; } = left;

    public Scalar Right { get; } = right;
}

internal enum ArithmeticOperator : byte
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
}

/// <summary>A number as another kind of number; to an integer it truncates. Null stays null.</summary>
internal sealed class Cast(Scalar operand, ColumnType type) : Scalar(type, operand.IsNullable)
{
    public Scalar Operand { get; } = operand;
}

internal sealed class Coalesce(Scalar first, Scalar second) : Scalar(first.Type.Store, first.IsNullable && second.IsNullable)
{
    public Scalar First { get; } = first;

    public Scalar Second { get; } = second;
}

/// <summary>The result of the first branch whose condition holds.</summary>
internal sealed class Choice(IReadOnlyList<(Scalar When, Scalar Then)> branches, Scalar otherwise, ColumnType type)
    : Scalar(type, otherwise.IsNullable || branches.Any(b => b.Then.IsNullable))
{
    public IReadOnlyList<(Scalar When, Scalar Then)> Branches { get; } = branches;

    public Scalar Otherwise { get; } = otherwise;
}

/// <summary>The one output of a query that gives at most one row, or null. It may read outer sources.</summary>
internal sealed class Subquery(Select query, bool isNullable) : Scalar(query.Outputs[0].Type, isNullable)
{
    public Select Query { get; } = query;
}

/// <summary>
/// A value over the rows of a group, passing over nulls. A count (of rows, where there is no operand) is an Int64 and a sum of
/// nothing is 0; the others are null over nothing. The average of integers is a double, and that of decimals is rounded as a quotient is.
/// </summary>
internal sealed class Aggregate(AggregateKind kind, Scalar? operand, ColumnType type, bool isDistinct = false)
    : Scalar(type, kind is not (AggregateKind.Count or AggregateKind.Sum))
{
    public AggregateKind Kind { get; } = kind;

    public Scalar? Operand { get; } = operand;

    public bool IsDistinct { get; } = isDistinct;
}

internal enum AggregateKind : byte
{
    Count,
    Sum,
    Min,
    Max,
    Average,
}
