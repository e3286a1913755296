using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>
/// What a query reads, and a hash of its whole tree that is the same on every node. The map, the filters and the tenant's test are
/// all in that tree, and the tenant is among the arguments.
/// </summary>
internal sealed class QueryPrint
{
    private static readonly ConditionalWeakTable<Select, QueryPrint> Known = [];

    private readonly byte[] _hash;

    private QueryPrint(Select query)
    {
        // Nodes are numbered as they are met, so the walk needs no recursion however deep the tree is.
        List<object> nodes = [query];
        Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance) { [query] = 0 };
        var output = new ArrayBufferWriter<byte>();
        for (var i = 0; i < nodes.Count; i++)
        {
            var node = nodes[i];
            object?[] parts = [node.GetType().Name, .. node is Scalar scalar ? [.. Parts(scalar.Type), scalar.IsNullable] : Array.Empty<object?>(), .. Parts(node)];
            output.WriteValue(Value.OfList(Array.ConvertAll(parts, Encode)));
        }

        _hash = SHA256.HashData(output.WrittenSpan);
        Tables = [.. nodes.OfType<TableSource>().Select(source => source.Table).Distinct()];

        Value Encode(object? part)
        {
            if (part is Scalar or Source or Select && numbers.TryAdd(part, nodes.Count))
            {
                nodes.Add(part);
            }

            return part switch
            {
                null => Value.Null,
                Scalar or Source or Select => Value.OfList([Value.Of(numbers[part])]),
                Value value => value,
                int number => Value.Of(number),
                _ => Value.Of(part.ToString()),
            };
        }
    }

    public IReadOnlyList<Table> Tables { get; }

    public static QueryPrint Of(Select query) => Known.GetValue(query, static query => new(query));

    /// <summary>The key of this query's rows for these arguments, while its <see cref="Tables"/> have these stamps.</summary>
    /// <param name="arguments">The query's arguments.</param>
    /// <param name="stamps">A stamp for each table.</param>
    /// <param name="life">The time to live, so that a query never gets rows that another was content to keep for longer.</param>
    /// <param name="follows">The key and rows of the read before this one in its snapshot, if any.</param>
    public string Key(Value[] arguments, IEnumerable<Stamp> stamps, TimeSpan life, (string Key, CachedRows Rows)? follows)
    {
        var input = new ArrayBufferWriter<byte>(256);
        input.Write(_hash);
        input.WriteNumber(life.Ticks);
        input.WriteValue(Value.OfList(arguments));
        foreach (var (newest, shared) in stamps)
        {
            foreach (var half in (ReadOnlySpan<UInt128>)[newest >> 64, newest, shared >> 64, shared])
            {
                input.WriteNumber((long)half);
            }
        }

        if (follows is var (key, rows))
        {
            input.WriteValue(Value.Of(key));
            input.Write(rows.Digest);
        }

        return "rows:" + Convert.ToHexStringLower(SHA256.HashData(input.WrittenSpan));
    }

    private static object?[] Parts(object node) => node switch
    {
        Select q =>
        [
            q.From, q.Where, q.IsDistinct, q.Skip, q.Take, q.Lock,
            q.Joins.Count, .. q.Joins.SelectMany(join => new object[] { join.Source, join.On, join.IsOptional }),
            q.OrderBy.Count, .. q.OrderBy.SelectMany(order => new object[] { order.Term, order.IsDescending }),
            q.GroupBy.Count, .. q.GroupBy, .. q.Outputs,
        ],
        ColumnType type => [type.Store, type.MaxLength, type.Precision, type.Scale],
        TableSource source => [source.Table.Schema, source.Table.Name],
        QuerySource source => [source.Query],
        ListSource source => [source.Argument, .. source.Types.SelectMany(type => Parts(type))],
        ColumnRef column => [column.Source, column.Column.Name, column.Column.UsesStoreCollation],
        OutputRef output => [output.Source, output.Index],
        Argument argument => [argument.Index],
        Literal literal => [literal.Value],
        Arithmetic arithmetic => [arithmetic.Operator, arithmetic.Left, arithmetic.Right],
        Cast cast => [cast.Operand],
        Coalesce coalesce => [coalesce.First, coalesce.Second],
        Choice choice => [choice.Otherwise, .. choice.Branches.SelectMany(branch => new[] { branch.When, branch.Then })],
        Subquery subquery => [subquery.Query],
        Aggregate aggregate => [aggregate.Kind, aggregate.IsDistinct, aggregate.Operand],
        Call call => [call.Function, .. call.Operands],
        Comparison comparison => [comparison.Operator, comparison.Left, comparison.Right],
        KeyMatch match => [match.Left, match.Right],
        Logical logical => [logical.IsAnd, .. logical.Terms],
        Not not => [not.Operand],
        IsNull isNull => [isNull.Operand],
        InList list => [list.Operand, list.Argument],
        InQuery query => [query.Query, .. query.Operands],
        Exists exists => [exists.Query],
        TextMatch match => [match.Kind, match.Text, match.Part],
        _ => throw new UnreachableException($"{node.GetType().Name} has no part in a cache key."),
    };
}
