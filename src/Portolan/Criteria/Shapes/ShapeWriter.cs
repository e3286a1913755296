using System.Collections;
using System.Globalization;
using System.Linq.Expressions;

namespace Portolan.Criteria;

/// <summary>
/// Writes lambdas into a shape, in one pass. A part that reads no row becomes a capture. Each method gives the lowest level of the
/// parameters that its node reads.
/// </summary>
/// <param name="shape">Where it writes.</param>
/// <param name="variables">A prepared query's arguments.</param>
/// <param name="decides">Whether a captured condition picks a branch now, as it would in C#. The shape then holds for this run alone.</param>
internal struct ShapeWriter(QueryShape shape, Variables? variables, bool decides = true)
{
    private const int Closed = int.MaxValue;

    private int _depth;

    public void Write(Expression node) => Visit(node);

    public void Write(SpecNode spec)
    {
        Visit(spec);
        shape.Add(new(ExpressionType.Lambda, typeof(bool), Count: 1, Index: shape.Parameters.Count));
    }

    private void Visit(SpecNode spec)
    {
        if (spec.Predicate is { } predicate)
        {
            shape.Parameters.Add(predicate.Parameters[0]);
            Visit(predicate.Body);
            shape.Parameters.RemoveAt(shape.Parameters.Count - 1);
            return;
        }

        QueryLimits.CheckDepth(++_depth);
        var terms = spec.Kind == ExpressionType.Not ? [spec.Left!] : spec.Terms;
        foreach (var term in terms)
        {
            Visit(term);
        }

        shape.Add(new(spec.Kind, typeof(bool), Count: terms.Count));
        _depth--;
    }

    private int Visit(Expression node)
    {
        if (node is ConstantExpression or MemberExpression { Expression: null or ConstantExpression })
        {
            shape.Capture(node, variables);
            return Closed;
        }

        QueryLimits.CheckDepth(++_depth);
        var mark = shape.Mark;
        var level = Branch(node);
        if (level == Closed && node is not LambdaExpression)
        {
            shape.Rewind(mark);
            shape.Capture(node, variables);
        }

        _depth--;
        return level;
    }

    private int Branch(Expression node) => node switch
    {
        MemberExpression member => Add(Visit(member.Expression!), node, member.Member, 1),
        ParameterExpression parameter => Parameter(parameter),
        BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse } chain => Logic(chain),
        BinaryExpression pair => Add(Math.Min(Visit(pair.Left), IsSign(pair) ? Pin(pair.Right) : Visit(pair.Right)), node, pair.Method, 2),
        UnaryExpression unary => Add(Visit(unary.Operand), node, unary.Method, 1),
        LambdaExpression lambda => Lambda(lambda),
        MethodCallExpression call => Call(call),
        ConditionalExpression choice => Choose(choice),
        NewExpression creation => Add(VisitAll(creation.Arguments), node, creation.Constructor, creation.Arguments.Count),
        NewArrayExpression array => Add(VisitAll(array.Expressions), node, null, array.Expressions.Count),
        MemberInitExpression creation => Initialize(creation),
        ListInitExpression list => Add(Math.Min(Visit(list.NewExpression), VisitAll([.. list.Initializers.SelectMany(i => i.Arguments)])), node, null, 1 + list.Initializers.Sum(i => i.Arguments.Count)),
        TypeBinaryExpression test => Add(Visit(test.Expression), node, test.TypeOperand, 1),
        InvocationExpression call => Add(VisitAll([call.Expression, .. call.Arguments]), node, null, call.Arguments.Count + 1),
        NamedNode named => Named(named),
        DefaultExpression => Closed,
        _ => throw new QueryException($"No store can run an expression of the kind {node.NodeType}. Write the query with the operators that docs/operators.md lists."),
    };

    private int VisitAll(IReadOnlyList<Expression> nodes)
    {
        var level = Closed;
        for (var i = 0; i < nodes.Count; i++)
        {
            level = Math.Min(level, Visit(nodes[i]));
        }

        return level;
    }

    private readonly int Add(int level, Expression node, object? detail, int count)
    {
        shape.Add(new(ObjectOperators.Unchecked(node.NodeType), node.Type, detail, count));
        return level;
    }

    private readonly int Parameter(ParameterExpression parameter)
    {
        var level = shape.Parameters.LastIndexOf(parameter);
        shape.Add(new(ExpressionType.Parameter, parameter.Type, Index: level));
        return level >= 0 ? level
            : Variables.Find(variables, parameter) is not null ? Closed
            : throw new QueryException($"The parameter {parameter.Name} belongs to no lambda of the query. Build the lambda from its own parameter.");
    }

    private int Lambda(LambdaExpression lambda)
    {
        var first = shape.Parameters.Count;
        shape.Parameters.AddRange(lambda.Parameters);
        var level = Visit(lambda.Body);
        shape.Parameters.RemoveRange(first, shape.Parameters.Count - first);
        shape.Add(new(ExpressionType.Lambda, lambda.Body.Type, Count: 1, Index: first));
        return level >= first ? Closed : level;
    }

    private int Named(NamedNode node)
    {
        var first = shape.Captures.Count;
        VisitAll(node.Operands);
        if (node is { Name: nameof(Enumerable.Contains), Operands: [ConstantExpression { Value: not string }, _] })
        {
            shape.Captures[first] = shape.Captures[first] with { IsList = true };
        }

        shape.Add(new(node.Kind, node.Type, node.Name, node.Operands.Length));
        return 0;
    }

    private int Logic(BinaryExpression chain)
    {
        var (start, decisive, level, count) = (shape.Mark, chain.NodeType == ExpressionType.OrElse, Closed, 0);
        var (first, isDecided) = (shape.Terms.Count, false);
        Chains.Flatten(chain, shape.Terms);
        for (var i = first; i < shape.Terms.Count && !isDecided; i++)
        {
            var mark = shape.Mark;
            level = Math.Min(level, Visit(shape.Terms[i]));
            if (Decided(mark) is { } truth)
            {
                isDecided = truth == decisive;
                shape.Rewind(isDecided ? start : mark);
            }
            else
            {
                count++;
            }
        }

        shape.Terms.RemoveRange(first, shape.Terms.Count - first);
        shape.Add(isDecided ? new(ExpressionType.Default, typeof(bool), decisive) : new(chain.NodeType, typeof(bool), Count: count));
        return level;
    }

    private int Choose(ConditionalExpression choice)
    {
        var mark = shape.Mark;
        var level = Visit(choice.Test);
        if (Decided(mark) is not { } truth)
        {
            return Add(Math.Min(level, Math.Min(Visit(choice.IfTrue), Visit(choice.IfFalse))), choice, null, 3);
        }

        shape.Rewind(mark);
        return Math.Min(level, Visit(truth ? choice.IfTrue : choice.IfFalse));
    }

    /// <summary>The value of the condition that was just written, if it reads no row.</summary>
    private readonly bool? Decided((int Tokens, int Captures) mark) => shape.Tokens[mark.Tokens..] switch
    {
        [{ Kind: ExpressionType.Default, Detail: bool truth }] => truth,
        [{ Kind: ExpressionType.Constant }] when decides => shape.Captures[^1].Evaluate(out _) is true,
        _ => null,
    };

    private int Initialize(MemberInitExpression creation)
    {
        var level = Branch(creation.NewExpression);
        foreach (var binding in creation.Bindings)
        {
            var value = (binding as MemberAssignment)?.Expression
                ?? throw new QueryException($"A query cannot fill {binding.Member.Name} in place. Assign it: {binding.Member.Name} = new ...");
            level = Math.Min(level, Visit(value));
            shape.Add(new(ExpressionType.Assign, value.Type, binding.Member, Count: 1));
        }

        return Add(level, creation, null, creation.Bindings.Count + 1);
    }

    private int Call(MethodCallExpression call)
    {
        var (mark, name, arguments) = (shape.Mark, call.Method.Name, (IArgumentProvider)call);
        var skipped = call.Object is null ? 1 : 0;
        if (arguments.ArgumentCount < skipped)
        {
            return Closed;
        }

        var subject = ObjectCalls.WithoutSpan(call.Object ?? arguments.GetArgument(0));
        var (first, level) = (Visit(subject), Closed);
        for (var i = skipped; i < arguments.ArgumentCount; i++)
        {
            var argument = ObjectCalls.WithoutSpan(arguments.GetArgument(i));
            level = Math.Min(level, Visit(argument));
            if (shape.Tokens[^1].Kind == ExpressionType.Constant && ChoosesMeaning(argument.Type))
            {
                shape.Rewind((shape.Mark.Tokens - 1, shape.Mark.Captures - 1));
                Pin(argument);
            }
        }

        if (first == Closed && level != Closed && OnCaptured(call, name, subject, mark))
        {
            return level;
        }

        return Add(Math.Min(first, level), call, call.Method, arguments.ArgumentCount + 1 - skipped);
    }

    /// <summary>Handles a call whose subject is captured and whose arguments read a row. True if it has written the call as something else.</summary>
    private bool OnCaptured(MethodCallExpression call, string name, Expression subject, (int Tokens, int Captures) mark)
    {
        var capture = shape.Captures[mark.Captures];
        switch (name, call.Arguments[^1])
        {
            case (nameof(Enumerable.Contains), _) when subject.Type != typeof(string) && subject.Type.IsAssignableTo(typeof(IEnumerable)):
                shape.Captures[mark.Captures] = capture with { IsList = true };
                return false;
            case (nameof(Spec<>.IsSatisfiedBy), var candidate) when capture.Evaluate(out _) is ISpec spec:
                shape.Rewind(mark);
                Write(spec.Node);
                Visit(candidate);
                shape.Add(new(ExpressionType.Invoke, typeof(bool), Count: 2));
                return true;
            case (nameof(Enumerable.Any) or nameof(Enumerable.All) or nameof(List<>.Exists), LambdaExpression test)
                when decides && ObjectCalls.IsLibrary(call.Method.DeclaringType) && capture.Evaluate(out _) is IEnumerable items:
                shape.Rewind(mark);
                Unroll(items, test, name == nameof(Enumerable.All) ? ExpressionType.AndAlso : ExpressionType.OrElse);
                return true;
            case (nameof(string.Format), _) when call.Method.DeclaringType == typeof(string) && subject.Type == typeof(string):
                shape.Rewind(mark);
                Pin(subject);
                var holes = call.Arguments is [_, NewArrayExpression all] ? all.Expressions : call.Arguments.Skip(1).ToList().AsReadOnly();
                Add(VisitAll(holes), call, call.Method, holes.Count + 1);
                return true;
            default:
                return false;
        }
    }

    private void Unroll(IEnumerable items, LambdaExpression test, ExpressionType joint)
    {
        var (outer, count) = (variables, 0);
        foreach (var item in items)
        {
            variables = new(test.Parameters[0], item, outer);
            Visit(test.Body);
            count++;
        }

        variables = outer;
        shape.Add(new(joint, typeof(bool), Count: count));
    }

    private readonly int Pin(Expression node)
    {
        shape.Pin(new Capture(node, variables, 0).Evaluate(out _), node.Type);
        return Closed;
    }

    private static bool ChoosesMeaning(Type type) =>
        type == typeof(StringComparison) || type == typeof(MidpointRounding) || type == typeof(CultureInfo) || type == typeof(IFormatProvider)
        || (!type.IsValueType && type != typeof(string) && type.Name.Contains("Comparer", StringComparison.Ordinal));

    // As in a.CompareTo(b) > 0, where the zero must be known for the comparison to use an index.
    private static bool IsSign(BinaryExpression pair) =>
        pair is { Left: MethodCallExpression { Method.Name: "Compare" or "CompareTo" or "CompareOrdinal" }, Right: ConstantExpression { Value: 0 } };
}
