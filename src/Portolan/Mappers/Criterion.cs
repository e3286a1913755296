namespace Portolan;

/// <summary>One condition that every row of a result meets. Null equals null, and text is ordinal.</summary>
public sealed class Criterion
{
    internal Criterion(string column, CriterionOperator op, IReadOnlyList<object?> values) => (Column, Operator, Values) = (column, op, values);

    /// <summary>The column that it tests.</summary>
    public string Column { get; }

    /// <summary>How it compares.</summary>
    public CriterionOperator Operator { get; }

    /// <summary>What it compares with: one value, but for <see cref="CriterionOperator.In"/>, which has one or more.</summary>
    public IReadOnlyList<object?> Values { get; }

    internal bool IsAnswered { get; set; }
}

/// <summary>How a <see cref="Criterion"/> compares a column with its values.</summary>
public enum CriterionOperator
{
    /// <summary>It equals one of them. Finding by key, loading relations, <c>==</c> and a list's <c>Contains</c> all ask this.</summary>
    In,

    /// <summary><c>!=</c>.</summary>
    NotEqual,

    /// <summary><c>&lt;</c>.</summary>
    Less,

    /// <summary><c>&lt;=</c>.</summary>
    LessOrEqual,

    /// <summary><c>&gt;</c>.</summary>
    Greater,

    /// <summary><c>&gt;=</c>.</summary>
    GreaterOrEqual,

    /// <summary>Its text contains the value.</summary>
    Contains,

    /// <summary>Its text starts with the value.</summary>
    StartsWith,

    /// <summary>Its text ends with the value.</summary>
    EndsWith,
}
