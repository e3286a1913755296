using System.Linq.Expressions;

namespace Portolan;

/// <summary>Turns a run of one operator, however long, into a list.</summary>
internal static class Chains
{
    /// <summary>Appends the operands of a run of <c>&amp;&amp;</c> or <c>||</c>.</summary>
    public static void Flatten(BinaryExpression chain, List<Expression> terms)
    {
        // C# leans such a run to the left, and that takes no stack of our own.
        var (first, node) = (terms.Count, (Expression)chain);
        for (; node is BinaryExpression pair && pair.NodeType == chain.NodeType && pair.Right.NodeType != chain.NodeType; node = pair.Left)
        {
            terms.Add(pair.Right);
        }

        if (node.NodeType == chain.NodeType)
        {
            terms.AddRange(Flatten(node).AsEnumerable().Reverse());
        }
        else
        {
            terms.Add(node);
        }

        terms.Reverse(first, terms.Count - first);
    }

    public static List<T> Flatten<T>(T chain, Func<T, (T Left, T Right)?> split)
    {
        List<T> terms = [];
        Stack<T> waiting = new([chain]);
        while (waiting.TryPop(out var node))
        {
            if (split(node) is var (left, right))
            {
                waiting.Push(right);
                waiting.Push(left);
            }
            else
            {
                terms.Add(node);
                QueryLimits.CheckSize(terms.Count);
            }
        }

        return terms;
    }

    private static List<Expression> Flatten(Expression chain) =>
        Flatten(chain, node => node.NodeType == chain.NodeType && node is BinaryExpression pair ? (pair.Left, pair.Right) : null);
}
