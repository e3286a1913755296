using System.Linq.Expressions;
using Portolan.Mapping;
using Portolan.Storage;
using static System.Linq.Expressions.ExpressionType;

namespace Portolan.Criteria;

/// <summary>What the parameters of the lambdas in scope stand for.</summary>
/// <param name="Level">The parameter's level.</param>
/// <param name="Value">What it stands for.</param>
/// <param name="Outer">The rest.</param>
/// <param name="Captured">For a lambda of a map, its captured values, which are not among the query's.</param>
internal sealed record Bindings(int Level, Operand Value, Bindings? Outer, Func<int, Operand>? Captured = null);

/// <summary>Turns terms into operands, for the statements of one plan.</summary>
internal sealed class Translation(Model model, bool allTenants, IReadOnlyCollection<string> ignoredFilters)
{
    private Term? _current;

    public Model Model => model;

    public bool AllTenants => allTenants;

    /// <summary>The filters that do not hold: those that the query ignores, and those that are being translated.</summary>
    public List<string> IgnoredFilters { get; } = [.. ignoredFilters];

    public ArgumentList Arguments { get; } = new();

    /// <summary>The <see cref="GroupOperand.ItemKey"/> of the group whose items are being read, if any.</summary>
    public Operand? OpenGroup { get; private set; }

    /// <summary>Applies a lambda to a group's item, where the group's key is the item's own.</summary>
    public T OnItem<T>(GroupOperand group, Func<Operand, T> lambda)
    {
        (var outer, OpenGroup) = (OpenGroup, group.ItemKey);
        var result = lambda(group.Item);
        OpenGroup = outer;
        return result;
    }

    /// <summary>The error for the part that is being translated.</summary>
    public QueryException Refuse(string causeAndFix) => new($"No store can run {(_current is null ? "the query" : $"`{_current}`")}. {causeAndFix}");

    public QueryException Unsupported() => Refuse(
        $"{(_current is { Name.Length: > 0 } ? $"{_current.Owner?.Name}.{_current.Name}".TrimStart('.') : "It")} is not one of the operators of queries, in this form. "
        + "Use those in docs/operators.md, compute the value before the query, or apply it to the results.");

    /// <summary>Runs work whose errors should name <paramref name="term"/>.</summary>
    public T Within<T>(Term term, Func<T> work)
    {
        var outer = _current;
        _current = term.Detail is string && term.Operands is [_, .., { Kind: Lambda } lambda] ? lambda : term;
        var result = work();
        _current = outer;
        return result;
    }

    public Operand Translate(Term term, Bindings? scope) => Within(term, () => Dispatch(term, scope));

    public Operand Apply(Term lambda, Operand argument, Bindings? scope) => lambda.Kind == Lambda
        ? Translate(lambda[0], new(lambda.Index, argument, scope, scope?.Captured))
        : throw Refuse("A store cannot look inside a delegate. Write a lambda in its place, which may call a Spec's IsSatisfiedBy.");

    /// <summary>Translates a lambda of a map. Its constants are literals, and what it captures is read at each run unless <paramref name="isFixed"/>.</summary>
    public Operand Apply(LambdaExpression lambda, Operand argument, bool isFixed)
    {
        var shape = new QueryShape();
        new ShapeWriter(shape, null, decides: isFixed).Write(lambda);
        var term = Term.Parse(shape.Tokens);
        return Translate(term[0], new(0, argument, null, index => CapturedOperand.OfMap(shape.Captures[index], isFixed)));
    }

    /// <summary>An operand as one value; a captured one is stored as its own type is.</summary>
    public ScalarOperand Scalar(Operand operand) => operand switch
    {
        ScalarOperand scalar => scalar,
        CapturedOperand captured when model.CodecFor(captured.Type) is { } codec => captured.Encode(this, codec),
        ChoiceOperand choice => Choices.OfScalars(this, choice),
        RecordOperand record when Dates.IsDay(record) => Dates.Day(this, record),
        _ => throw Refuse("It needs a single value, and was given an object or a list. Name one of its members."),
    };

    /// <summary>An operand as a value that the store can compute with.</summary>
    public ScalarOperand Native(Operand operand) => StoredForms.Native(this, Scalar(operand));

    public Scalar Condition(Operand operand) => operand is CapturedOperand { IsNull: true } ? Literal.False : Logic.Truth(Native(operand).Scalar);

    private Operand Dispatch(Term term, Bindings? scope) => term.Kind switch
    {
        Constant => scope?.Captured?.Invoke(term.Index) ?? CapturedOperand.OfQuery(term),
        Default => term.Detail is bool truth ? ScalarOperand.Of(truth ? Literal.True : Literal.False) : CapturedOperand.Fixed(term.Detail, term.Type),
        Parameter => Find(term.Index, scope),
        MemberAccess => Members.Read(this, Translate(term[0], scope), term),
        AndAlso or OrElse => ScalarOperand.Of(Conditions.Combine(this, term, scope)),
        ExpressionType.Not when Reflected.Core(term.Type) == typeof(bool) => Conditions.Negate(this, term, Translate(term[0], scope)),
        And or Or or ExclusiveOr when term.Type == typeof(bool) => Conditions.Eager(this, term, scope),
        Equal or NotEqual or LessThan or LessThanOrEqual or GreaterThan or GreaterThanOrEqual => ScalarOperand.Of(Comparisons.Translate(this, term, scope)),
        Add or Subtract or Multiply or Divide or Modulo or And or Or or Negate or UnaryPlus => Numbers.Operate(this, term, TranslateAll(term, scope)),
        ExpressionType.Convert or TypeAs => Conversions.Convert(this, Translate(term[0], scope), term),
        TypeIs when Translate(term[0], scope) is EntityOperand entity => ScalarOperand.Of(entity.Is(this, (Type)term.Detail!)),
        ExpressionType.Coalesce => Choices.FirstPresent(this, Translate(term[0], scope), Translate(term[1], scope)),
        Conditional => Choices.Choose(this, Condition(Translate(term[0], scope)), Translate(term[1], scope), Translate(term[2], scope)),
        New when term.Type == typeof(TimeSpan) => Durations.Make(this, term, TranslateAll(term, scope)),
        New or NewArrayInit or MemberInit => RecordOperand.Of(this, term, scope),
        Invoke when term.Operands.Length == 2 => Apply(term[0], Translate(term[1], scope), scope),
        ArrayLength => Members.Length(this, Translate(term[0], scope)),
        ExpressionType.Call or ArrayIndex => Calls.Translate(this, term, scope),
        _ => throw Unsupported(),
    };

    private Operand[] TranslateAll(Term term, Bindings? scope) => Array.ConvertAll(term.Operands, operand => Translate(operand, scope));

    private static Operand Find(int level, Bindings? scope) =>
        scope is null ? throw new QueryException("No store can run a lambda that reads an item's index. Select the items, and number the results.")
        : scope.Level == level ? scope.Value : Find(level, scope.Outer);
}
