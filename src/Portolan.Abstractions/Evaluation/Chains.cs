using System.Linq.Expressions;

namespace Portolan;

/// <summary>Turns a run of one operator, however long, into a list.</summary>
internal static class Chains
{
    public static List<Expression> Flatten(BinaryExpression chain) =>
        Flatten<Expression>(chain, node => node.NodeType == chain.NodeType && node is BinaryExpression pair ? (pair.Left, pair.Right) : null);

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
}
