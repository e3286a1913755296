using System.Linq.Expressions;

namespace Portolan;

/// <summary>The values of the lambda parameters in scope, the innermost first.</summary>
/// <param name="name">The parameter.</param>
/// <param name="value">Its value.</param>
/// <param name="outer">The rest.</param>
/// <param name="isStored">Whether it stands for a stored object, whose times are read as a store would give them back.</param>
internal sealed class Variables(ParameterExpression name, object? value, Variables? outer, bool isStored = false)
{
    private readonly ParameterExpression _name = name;
    private readonly Variables? _outer = outer;

    public object? Value { get; } = value;

    public bool IsStored { get; } = isStored;

    public static Variables? Find(Variables? variables, ParameterExpression name)
    {
        while (variables is not null && variables._name != name)
        {
            variables = variables._outer;
        }

        return variables;
    }
}
