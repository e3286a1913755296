namespace Portolan.Sql;

/// <summary>An expression that has been written.</summary>
/// <param name="Node">The expression.</param>
/// <param name="Sql">Its SQL, in the one form that the dialect computes its type in. It needs no parentheses around it.</param>
/// <param name="Stored">For a column, its bare name, which an index can serve.</param>
internal readonly record struct Operand(Scalar Node, string Sql, string? Stored = null)
{
    public ColumnType Type => Node.Type;

    public ValueKind Kind => Node.Type.Kind;

    public bool IsNullable => Node.IsNullable;

    public Column? Column => Stored is null ? null : (Node as ColumnRef)?.Column;

    /// <summary>A column as it is stored, and anything else as it is computed.</summary>
    public string Bare => Stored ?? Sql;

    /// <summary>It is the same for every row.</summary>
    public bool IsConstant => Node is Argument or Literal;

    /// <summary>It is a column that opted out of ordinal text, or such a column seen through a nested query.</summary>
    public bool UsesStoreCollation => Origin(Node)?.UsesStoreCollation == true;

    /// <summary>The column whose values an expression passes on unchanged.</summary>
    public static Column? Origin(Scalar node) => node switch
    {
        ColumnRef reference => reference.Column,
        OutputRef { Source: QuerySource source } output => Origin(source.Query.Outputs[output.Index]),
        _ => null,
    };
}
