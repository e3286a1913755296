using System.Linq.Expressions;
using System.Runtime.InteropServices;

namespace Portolan.Criteria;

/// <summary>The tokens and captures of a query while they are written. Each thread keeps one for reuse.</summary>
internal sealed class QueryShape
{
    private const int LargestKept = 1024;

    [ThreadStatic]
    private static QueryShape? _spare;

    private readonly List<Token> _tokens = [];

    public List<Capture> Captures { get; } = [];

    /// <summary>The parameters of the lambdas that are being written, by level.</summary>
    public List<ParameterExpression> Parameters { get; } = [];

    /// <summary>The operands of the logical operators that are being written.</summary>
    public List<Expression> Terms { get; } = [];

    public ReadOnlySpan<Token> Tokens => CollectionsMarshal.AsSpan(_tokens);

    public (int Tokens, int Captures) Mark => (_tokens.Count, Captures.Count);

    /// <summary>Takes the thread's shape, so that a captured value which runs a query of its own gets another.</summary>
    public static QueryShape Rent()
    {
        var shape = _spare ?? new();
        _spare = null;
        return shape;
    }

    public void Return()
    {
        Rewind(default);
        _spare = _tokens.Capacity <= LargestKept ? this : null;
    }

    public void Add(in Token token)
    {
        _tokens.Add(token);
        QueryLimits.CheckSize(_tokens.Count);
    }

    /// <summary>Adds a value that is part of the shape.</summary>
    public void Pin(object? value, Type type) => Add(new(ExpressionType.Default, type, value));

    public void Capture(Expression node, Variables? variables) => Capture(new Capture(node, variables, _tokens.Count), node.Type);

    public void Capture(object? value, Type type) => Capture(new Capture(null, null, _tokens.Count, value), type);

    public void Rewind((int Tokens, int Captures) mark)
    {
        CollectionsMarshal.SetCount(_tokens, mark.Tokens);
        CollectionsMarshal.SetCount(Captures, mark.Captures);
    }

    /// <summary>Reads the captured values, and completes the shape with the facts about them. One that makes an object stays a <see cref="Criteria.Capture"/>.</summary>
    public object?[] Evaluate()
    {
        var values = Captures.Count == 0 ? [] : new object?[Captures.Count];
        for (var i = 0; i < values.Length; i++)
        {
            var capture = Captures[i];
            var facts = Facts.None;
            values[i] = capture.MakesObject && capture.Node!.Type != typeof(string) ? capture : capture.Evaluate(out facts);
            if (facts != Facts.None)
            {
                _tokens[capture.Token] = _tokens[capture.Token] with { Facts = facts };
            }
        }

        return values;
    }

    private void Capture(in Capture capture, Type type)
    {
        Add(new(ExpressionType.Constant, type, Index: Captures.Count));
        Captures.Add(capture);
    }
}
