using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;

namespace Portolan.Conformance.Tests.Differential;

/// <summary>One way to make a term of others. <paramref name="Answer"/> gets their answers.</summary>
internal sealed record Operation(LambdaExpression Template, Func<object?[], object?> Answer);

/// <summary>
/// What queries are built from. The expected answer of each is the same lambda, compiled; a second lambda stands in only where the
/// first would use the culture, round or throw. A null operand gives null, or false, unless the operation is one that sees nulls.
/// </summary>
#pragma warning disable CA1304, CA1305, CA1307, CA1309, CA1310, CA1311, CA1845, CA1847, CA1862, CA1866, IDE0057 // These are the calls under test.
internal static class Operations
{
    private const StringComparison Ordinal = StringComparison.Ordinal;
    private const StringComparison IgnoreCase = StringComparison.OrdinalIgnoreCase;

    public static readonly ILookup<Type, Operation> ByResult = Text().Concat(Numbers()).Concat(Dates()).Concat(Durations()).Concat(Logic()).ToLookup(o => o.Template.ReturnType);

    /// <summary>C#'s own comparison of two values that may be null.</summary>
    public static Func<object?[], object?> Lifted(ExpressionType comparison, Type type)
    {
        var (left, right) = (Expression.Parameter(Term.Lifted(type)), Expression.Parameter(Term.Lifted(type)));
        return Caller(Expression.Lambda(Expression.MakeBinary(comparison, left, right), left, right).Compile());
    }

    // Ignoring case means invariant casing, which unlike .NET's own comparison takes the long s for an S.
    private static Operation[] Text() =>
    [
        Of((string s) => s.Length),
        Of((string s) => s.ToUpper(), (string s) => s.ToUpperInvariant()),
        Of((string s) => s.ToLower(), (string s) => s.ToLowerInvariant()),
        Of((string s) => s.ToUpperInvariant()),
        Of((string s) => s.Trim()),
        Of((string s) => s.TrimStart()),
        Of((string s) => s.TrimEnd()),
        Of((string s) => s.Substring(1), (string s) => Oracle.Substring(s, 1, int.MaxValue)),
        Of((string s) => s.Substring(0, 2), (string s) => Oracle.Substring(s, 0, 2)),
        Of((string s) => s.Substring(2, 1), (string s) => Oracle.Substring(s, 2, 1)),
        Of((string s) => s.Replace("a", "%")),
        Of((string s) => s.Replace(" ", "")),
        Of((string s, string part) => s.IndexOf(part), (string s, string part) => s.IndexOf(part, Ordinal)),
        Of((string s, string part) => s.Contains(part)),
        Of((string s, string part) => s.StartsWith(part), (string s, string part) => s.StartsWith(part, Ordinal)),
        Of((string s, string part) => s.EndsWith(part), (string s, string part) => s.EndsWith(part, Ordinal)),
        Of((string s, string part) => s.StartsWith(part, Ordinal)),
        Of((string s, string part) => s.Contains(part, IgnoreCase), (string s, string part) => s.ToUpperInvariant().Contains(part.ToUpperInvariant(), Ordinal)),
        Of((string s, string part) => s.StartsWith(part, IgnoreCase), (string s, string part) => s.ToUpperInvariant().StartsWith(part.ToUpperInvariant(), Ordinal)),
        Of((string s, string part) => s.EndsWith(part, IgnoreCase), (string s, string part) => s.ToUpperInvariant().EndsWith(part.ToUpperInvariant(), Ordinal)),
        Of((string s) => s.Contains('_')),
        Of((int n) => n.ToString(), (int n) => n.ToString(CultureInfo.InvariantCulture)),
        SeeingNulls((long? n) => n.ToString(), (long? n) => n?.ToString(CultureInfo.InvariantCulture) ?? ""),
        SeeingNulls((Guid? id) => id.ToString()),
        SeeingNulls((string s, int? n) => s + n, (string s, int? n) => s + n?.ToString(CultureInfo.InvariantCulture)),
        SeeingNulls((bool? known) => $"{known}!"),
        SeeingNulls((string a, string b) => a + b),
        SeeingNulls((string a, string b) => a ?? b),
        SeeingNulls((string s) => string.IsNullOrEmpty(s)),
        SeeingNulls((string s) => string.IsNullOrWhiteSpace(s)),
        SeeingNulls((string a, string b) => string.Equals(a, b, IgnoreCase), (string? a, string? b) => a?.ToUpperInvariant() == b?.ToUpperInvariant()),
        SeeingNulls((string a, string b) => string.Compare(a, b) < 0, (string a, string b) => Oracle.Order.Compare(a, b) < 0),
        SeeingNulls((string a, string b) => string.Compare(a, b, Ordinal) >= 0, (string a, string b) => Oracle.Order.Compare(a, b) >= 0),
    ];

    private static Operation[] Numbers() =>
    [
        Of((int a, int b) => a + b, (int a, int b) => checked(a + b)),
        Of((int a, int b) => a * b, (int a, int b) => checked(a * b)),
        Of((int? a, int? b) => a - b, (int a, int b) => checked(a - b)),
        Of((int a, int b) => a / b, (int a, int b) => b == 0 ? (int?)null : a / b),
        Of((int? a, int? b) => a % b, (int a, int b) => b == 0 ? (int?)null : a % b),
        Of((int a, int b) => a & b),
        Of((int a, int b) => a | b),
        Of((int a) => -a, (int a) => checked(-a)),
        Of((int a) => Math.Abs(a)),
        Of((int? a) => a!.Value),
        Of((int a) => (long)a),
        Of((int a) => (decimal)a),
        Of((int a) => (double)a),
        Of((long a, long b) => a * b, (long a, long b) => checked(a * b)),
        Of((long? a, long? b) => a + b, (long a, long b) => checked(a + b)),
        Of((long? a, long? b) => a / b, (long a, long b) => b == 0 ? (long?)null : a / b),
        Of((long? a, long? b) => a % b, (long a, long b) => b == 0 ? (long?)null : a % b),
        Of((long? a) => (decimal?)a),
        Of((decimal a, decimal b) => a + b, Oracle.Sum),
        Of((decimal? a, decimal? b) => a - b, (decimal a, decimal b) => Oracle.Sum(a, -b)),
        Of((decimal a, decimal b) => a * b, Oracle.Product),
        Of((decimal a, decimal b) => a / b, Oracle.Quotient),
        Of((decimal a, decimal b) => a % b, (decimal a, decimal b) => b == 0 ? (decimal?)null : a % b),
        Of((decimal? a) => a!.Value),
        Of((decimal a) => Math.Abs(a)),
        Of((decimal a) => Math.Floor(a)),
        Of((decimal a) => Math.Ceiling(a)),
        Of((decimal a) => Math.Round(a)),
        Of((decimal a) => Math.Round(a, 1)),
        Of((decimal a) => Math.Round(a, 1, MidpointRounding.AwayFromZero)),
        Of((decimal a) => Math.Sign(a)),
        Of((int a) => Math.Clamp(a, -2, 7)),
        Of((decimal a) => (int)a),
        Of((double a) => Math.Round(a)),
        Of((double a) => Math.Round(a, 1)),
        Of((double a) => Math.Round(a, MidpointRounding.AwayFromZero)),
        Of((double a, double b) => a + b, (double a, double b) => Oracle.Ordinary(a + b, true)),
        Of((double? a, double? b) => a * b, (double a, double b) => Oracle.Ordinary(a * b, a == 0 || b == 0)),
        Of((double a, double b) => a / b, (double a, double b) => b == 0 ? (double?)null : Oracle.Ordinary(a / b, a == 0)),
        Of((double a) => Math.Floor(a)),
        Of((double a) => Math.Abs(a)),
        Of((double a) => (long)a, (double a) => checked((long)a)),
        SeeingNulls((int? a, int b) => a ?? b, (int? a, int? b) => a ?? b),
        SeeingNulls((decimal? a, decimal? b) => a ?? b),
        SeeingNulls((int? a) => a.GetValueOrDefault()),
        SeeingNulls((long? a) => a.HasValue),
    ];

    private static Operation[] Dates() =>
    [
        Of((DateTime? t) => t!.Value),
        Of((DateTime t) => t.Year),
        Of((DateTime t) => t.Month),
        Of((DateTime t) => t.Day),
        Of((DateTime t) => t.Hour),
        Of((DateTime t) => t.Minute),
        Of((DateTime t) => t.Second),
        Of((DateTime t) => t.DayOfYear),
        Of((DateTime t) => (int)t.DayOfWeek),
        Of((DateTime t) => t.Date),
        Of((DateTime t) => DateOnly.FromDateTime(t)),
        Of((DateTime t, int n) => t.AddDays(n)),
        Of((DateTime t, int n) => t.AddHours(n)),
        Of((DateTime t, int n) => t.AddMonths(n)),
        Of((DateTime t) => t.AddYears(1)),
        Of((DateOnly? d) => d!.Value.Year),
        Of((DateOnly d, int n) => d.AddDays(n)),
        Of((DateOnly d, int n) => d.AddMonths(n)),
        Of((DateTimeOffset? t) => t!.Value.Hour),
        Of((TimeOnly? t) => t!.Value.Minute),
        Of((DateTime t) => t.Millisecond),
        Of((DateTime t) => t.Ticks),
        Of((DateOnly? d) => d!.Value.DayNumber),
        Of((DateOnly? d, TimeOnly? t) => d!.Value.ToDateTime(t!.Value)),
    ];

    private static Operation[] Durations() =>
    [
        Of((DateTime a, DateTime b) => a - b),
        Of((DateTime? a, DateTime? b) => a - b),
        Of((DateTimeOffset? a, DateTimeOffset? b) => a - b),
        Of((TimeOnly? a, TimeOnly? b) => a - b),
        Of((DateTime t) => t.TimeOfDay),
        Of((DateTime? t, TimeSpan? span) => t - span),
        Of((TimeSpan? span) => span!.Value),
        Of((TimeSpan? a, TimeSpan? b) => a + b),
        Of((TimeSpan span) => span.Duration()),
        Of((TimeSpan span) => span.Days),
        Of((TimeSpan span) => span.Hours),
        Of((TimeSpan span) => span.Milliseconds),
        Of((TimeSpan span) => span.TotalDays),
        Of((TimeSpan span) => span.TotalSeconds),
        Of((int n) => TimeSpan.FromHours(n)),
    ];

    // Both sides of && and || are always worked out, since a store may do so too.
    private static Operation[] Logic() =>
    [
        Of((Marks marks, Marks wanted) => marks.HasFlag(wanted)),
        Of((Marks marks) => (marks & Marks.Heavy) != 0),
        SeeingNulls((bool? known) => known == true),
        SeeingNulls((bool? known) => known ?? false),
        SeeingNulls((bool test, string a, string b) => test ? a : b),
        SeeingNulls((bool test, int? a, int? b) => test ? a : b),
        SeeingNulls((bool test, decimal? a, decimal? b) => test ? a : b),
        SeeingNulls((bool test, bool a, bool b) => test ? a : b),
    ];

    private static Operation Of(LambdaExpression template, Delegate? answer = null)
    {
        var (call, ofNull) = (Caller(answer ?? template.Compile()), template.ReturnType == typeof(bool) ? false : (object?)null);
        return new(template, operands => operands.Contains(null) ? ofNull : call(operands));
    }

    private static Operation SeeingNulls(LambdaExpression template, Delegate? answer = null) => new(template, Caller(answer ?? template.Compile()));

    private static Func<object?[], object?> Caller(Delegate function)
    {
        var invoke = function.GetType().GetMethod(nameof(Action.Invoke))!;
        return operands => invoke.Invoke(function, BindingFlags.DoNotWrapExceptions, null, operands, null);
    }
}
