using System.Collections.Concurrent;
using System.Linq.Expressions;
using Portolan.Mapping;

namespace Portolan.Criteria;

/// <summary>
/// The plans of one store, by shape. It keeps two generations: when the young one is full the old one is dropped, and a plan that
/// is used moves to the young one. So it is bounded, a hit takes no lock, and what is in use stays.
/// </summary>
internal sealed class PlanCache(Model model)
{
    /// <summary>How many tokens a generation holds; a usual query has about twenty.</summary>
    public const int Capacity = 50_000;

    private readonly Lock _turning = new();
    private Generation _young = new();
    private Generation _old = new();

    /// <summary>The plan of a query, and the values that it captures now.</summary>
    public Plan Get(QueryStep steps, Variables? variables, in Request request, bool allTenants, out object?[] captured)
    {
        var shape = QueryShape.Rent();
        var count = steps.WriteTo(shape, variables);
        foreach (var (member, formula, value) in request.Assignments ?? [])
        {
            var writer = new ShapeWriter(shape, variables);
            writer.Write(member);
            if (formula is null)
            {
                shape.Capture(value, member.ReturnType);
            }
            else
            {
                writer.Write(formula);
            }

            shape.Add(new(ExpressionType.Assign, member.ReturnType, Count: 2));
            count++;
        }

        shape.Add(new(ExpressionType.Block, request.Type, request.Detail, count, ((int)request.Goal * 2) + (allTenants ? 1 : 0)));
        captured = shape.Evaluate();
        var plan = _young.Lookup.TryGetValue(shape.Tokens, out var known) ? known : Miss(shape.Tokens, request.Goal, allTenants);
        shape.Return();
        return plan;
    }

    private Plan Miss(ReadOnlySpan<Token> shape, Goal goal, bool allTenants)
    {
        var plan = _old.Lookup.TryGetValue(shape, out var known) ? known : Planner.Plan(model, Term.Parse(shape), goal, allTenants);
        lock (_turning)
        {
            if (shape.Length <= Capacity / 10)
            {
                (_old, _young) = _young.Size + shape.Length > Capacity ? (_young, new()) : (_old, _young);
                _young.Size += _young.Lookup.TryAdd(shape, plan) ? shape.Length : 0;
            }
        }

        return plan;
    }

    private sealed class Generation
    {
        public ConcurrentDictionary<Token[], Plan>.AlternateLookup<ReadOnlySpan<Token>> Lookup { get; } =
            new ConcurrentDictionary<Token[], Plan>(new SameShape()).GetAlternateLookup<ReadOnlySpan<Token>>();

        public int Size { get; set; }
    }

    private sealed class SameShape : IEqualityComparer<Token[]>, IAlternateEqualityComparer<ReadOnlySpan<Token>, Token[]>
    {
        public Token[] Create(ReadOnlySpan<Token> alternate) => alternate.ToArray();

        public bool Equals(Token[]? x, Token[]? y) => Equals(x.AsSpan(), y!);

        public int GetHashCode(Token[] obj) => GetHashCode(obj.AsSpan());

        public bool Equals(ReadOnlySpan<Token> alternate, Token[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(ReadOnlySpan<Token> alternate)
        {
            var hash = alternate.IsEmpty ? 0 : alternate[^1].Type.GetHashCode();
            foreach (ref readonly var token in alternate)
            {
                var detail = token.Detail is string name ? name.Length : token.Detail?.GetHashCode() ?? 0;
                hash = (hash * -1521134295) + (detail ^ (int)token.Kind ^ (token.Index << 8) ^ ((int)token.Facts << 24));
            }

            return hash;
        }
    }
}
