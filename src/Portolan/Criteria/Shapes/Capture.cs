using System.Collections;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Linq.Expressions;

namespace Portolan.Criteria;

/// <summary>A part of a lambda that reads no row, and so becomes an argument. With no expression, <paramref name="Given"/> is its value.</summary>
internal readonly record struct Capture(Expression? Node, Variables? Variables, int Token, object? Given = null, bool IsList = false)
{
    /// <summary>Whether it makes an object, which the rows of a projection must not share.</summary>
    public bool MakesObject => !IsList && Node is NewExpression or MemberInitExpression or ListInitExpression or NewArrayExpression && !Node.Type.IsValueType;

    public object? Evaluate(out Facts facts)
    {
        object? value;
        try
        {
            value = Node is null ? Given : new Evaluator(Variables).Evaluate(Node);
        }
        catch (Exception error) when (error is not (PortolanException or OutOfMemoryException or OperationCanceledException))
        {
            throw new QueryException($"A value that the query captures threw {error.GetType().Name} when it was read. Compute it before the query.", error);
        }

        if (!IsList)
        {
            facts = value is null ? Facts.Null : value is "" ? Facts.EmptyText : Facts.None;
            return value is LooseItems loose ? loose.ToTypedArray() : value;
        }

        var items = (value as IEnumerable)?.Cast<object?>().ToArray() ?? [];
        facts = Facts.List | (Array.IndexOf(items, null) >= 0 ? Facts.HoldsNull : 0) | (IgnoresCase(ComparerOf(value)) || FindsOtherCase(value, items) ? Facts.IgnoresCase : 0);
        return items;
    }

    /// <exception cref="QueryException">No store can compare as it does.</exception>
    public static bool IgnoresCase(object? comparer)
    {
        if (comparer is null || comparer == EqualityComparer<string>.Default || comparer == Comparer<string>.Default)
        {
            return false;
        }

        var text = comparer as IEqualityComparer<string?>;
        return StringComparer.IsWellKnownOrdinalComparer(text, out var ignoresCase) ? ignoresCase
            : StringComparer.IsWellKnownCultureAwareComparer(text, out _, out var options) ? options.HasFlag(System.Globalization.CompareOptions.IgnoreCase)
            : throw new QueryException($"A store cannot compare as {comparer.GetType().Name} does. Use StringComparer.Ordinal or OrdinalIgnoreCase, or no comparer.");
    }

    /// <summary>For a collection that hides its comparer, as the keys of a dictionary do: whether it claims to hold a text that it has only in another case.</summary>
    private static bool FindsOtherCase(object? collection, object?[] items) =>
        collection is ICollection<string> texts && ComparerOf(collection) is null
        && items.OfType<string>().Select(OtherCase).FirstOrDefault(other => other is not null) is { } probe
        && texts.Contains(probe) && !items.Contains(probe);

    private static string? OtherCase(string text) =>
        TextRules.ToUpper(text) is var upper && upper != text ? upper : TextRules.ToLower(text) is var lower && lower != text ? lower : null;

    private static object? ComparerOf(object? collection) => collection switch
    {
        HashSet<string> set => set.Comparer,
        SortedSet<string> set => set.Comparer,
        ImmutableSortedSet<string> set => set.KeyComparer,
        FrozenSet<string> set => set.Comparer,
        ImmutableHashSet<string> set => set.KeyComparer,
        _ => null,
    };
}
