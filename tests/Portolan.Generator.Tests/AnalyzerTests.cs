using System.Reflection;
using Microsoft.CodeAnalysis;

namespace Portolan.Generator.Tests;

public sealed class AnalyzerTests
{
    private static readonly Dictionary<Type, string> Stored = new()
    {
        [typeof(string)] = "t.Text",
        [typeof(char)] = "t.Letter",
        [typeof(bool)] = "t.Flag",
        [typeof(int)] = "t.Int",
        [typeof(long)] = "t.Long",
        [typeof(float)] = "t.Float",
        [typeof(double)] = "t.Double",
        [typeof(decimal)] = "t.Decimal",
        [typeof(DateTime)] = "t.Moment",
        [typeof(DateTimeOffset)] = "t.Instant",
        [typeof(DateOnly)] = "t.Day",
        [typeof(TimeOnly)] = "t.Time",
        [typeof(TimeSpan)] = "t.Span",
        [typeof(Guid)] = "t.Guid",
        [typeof(List<int>)] = "t.Numbers",
        [typeof(IEnumerable<int>)] = "t.Numbers",
        [typeof(IOrderedEnumerable<int>)] = "t.Numbers.Order()",
        [typeof(System.Collections.IEnumerable)] = "t.Numbers",
        [typeof(Dictionary<string, int>)] = "t.Facts",
    };

    private static readonly Dictionary<Type, string> Captured = new()
    {
        [typeof(string)] = "\"a\"",
        [typeof(char)] = "'a'",
        [typeof(int)] = "1",
        [typeof(long)] = "1L",
        [typeof(float)] = "1f",
        [typeof(double)] = "1d",
        [typeof(decimal)] = "1m",
        [typeof(TimeSpan)] = "TimeSpan.Zero",
        [typeof(StringComparison)] = "StringComparison.Ordinal",
        [typeof(MidpointRounding)] = "MidpointRounding.ToEven",
        [typeof(System.Globalization.CultureInfo)] = "System.Globalization.CultureInfo.InvariantCulture",
        [typeof(Func<int, bool>)] = "n => n > 1",
        [typeof(Predicate<int>)] = "n => n > 1",
        [typeof(Func<int, int>)] = "n => n + 1",
    };

    [Fact]
    public async Task The_analyzer_and_the_translator_agree_on_every_member_of_the_usual_types()
    {
        Type[] types = [.. Stored.Keys.Where(t => !t.IsInterface && !t.IsPrimitive), typeof(Math), typeof(MathF), typeof(Enumerable)];
        var uses = types.SelectMany(type => Uses(type).Select(use => (Member: $"{type.Name}.{use.Name}", use.Body))).DistinctBy(use => use.Body).ToDictionary(use => use.Body, use => use.Member);
        uses["t.Lines.OfType<Line>()"] = "Enumerable.OfType";
        uses["t.Lines.Skip(1)"] = "Enumerable.Skip";
        uses["t.Lines.Take(1)"] = "Enumerable.Take";

        var verdicts = await Lambdas.JudgeAsync(uses.Keys);

        Assert.InRange(verdicts.Count(v => v.Runs), 100, verdicts.Count - 100);
        Assert.Empty(verdicts.Where(v => v is { Runs: true, Diagnostic: not null }).Select(v => v.Body));
        var missed = verdicts.GroupBy(v => uses[v.Body]).Where(member => member.All(v => !v.Runs) && member.Any(v => v.Diagnostic is null));
        Assert.False(missed.Any(), $"The translator refuses these members, and the analyzer does not: {string.Join(", ", missed.Select(member => member.Key))}.");
    }

    [Fact]
    public async Task Lambdas_that_run_are_left_alone()
    {
        string[] bodies =
        [
            "t.Int > Pick(sample.Twice) && sample.IsBig()",
            "t.Text == DateTime.Now.ToString(\"d\").PadLeft(3) + 1",
            "words.Any(w => t.Text.Contains(w.PadLeft(2)))",
            "words.Where(w => w.GetHashCode() > 0).Contains(t.Text)",
            "new[] { t.Int, t.Id }.Contains(3)",
            "t.Lines.Where(l => l.Units > t.Int).Sum(l => l.Units)",
            "t.Lines.Any(l => words.Contains(t.Text))",
            "spec.IsSatisfiedBy(t) || spec.IsSatisfiedBy(t.Parent!.Value)",
            "t.Parent!.Value.Code.Value.Length + t.Price.Amount",
            "t.Flags.HasFlag(AttributeTargets.Class) ^ (t.Flags & AttributeTargets.Enum) != 0",
            "t.Maybe.HasValue ? t.Maybe.Value : t.Maybe.GetValueOrDefault()",
            "$\"{t.Text}-{t.Letter}-{sample.Int}\" + sample.Int",
            "new Pair(t.Int, nameof(t.Twice)).A",
            "new { t.Id, Units = t.Lines.Select(l => l.Units).ToList() }",
            "ValueTuple.Create(t.Text, t.Int)",
            "t.Facts[\"a\"] + t.Numbers[0] + t.Facts.GetValueOrDefault(\"b\")",
            "t.Moment + TimeSpan.FromDays(1) > t.Moment.Date",
            "(t.Moment - sample.Moment).TotalDays + t.Span.Hours",
            "$\"{t.Int}:{t.Guid}\" + t.Flag + t.Long.ToString()",
            "\"abc\"[t.Int] == t.Letter && t.Numbers.Exists(n => n > sample.Facts.Count)",
            "t.Bytes.SequenceEqual(sample.Bytes)",
            "t.Price == sample.Price + sample.Price",
        ];

        Assert.Equal(bodies.Select(body => new Verdict(body, null, Runs: true)), await Lambdas.JudgeAsync(bodies));
    }

    [Fact]
    public async Task Lambdas_that_no_store_can_run_are_errors_with_their_fix()
    {
        Dictionary<string, string> fixes = new()
        {
            ["t.IsBig()"] = "No store can run `t.IsBig()`. A store cannot look inside the method Row.IsBig. Write its condition in the lambda, or put it in a Spec",
            ["Pick(t.Int).ToString()"] = "`Pick(t.Int)`",
            ["test(t)"] = "cannot look inside a delegate",
            ["t.Twice"] = "Row.Twice has no field of its name",
            ["t.Lines.Any(l => l.Units.GetHashCode() > 0)"] = "`l.Units.GetHashCode()`",
            ["words.Select(w => w + t.Text).Count()"] = "Enumerable.Select is not one of the operators",
            ["t.Text.Any(c => c == 'a')"] = "Enumerable.Any is not one of the operators",
            ["System.Text.RegularExpressions.Regex.IsMatch(t.Text, \"a\")"] = "Regex.IsMatch is not one of the operators",
            ["t.Text + t.Decimal"] = "format it in the results",
            ["$\"{t.Moment}\""] = "format it in the results",
            ["$\"{t.Text,5}\""] = "format it in the results",
            ["words[t.Int]"] = "look it up in the results",
            ["sample.Facts[t.Text]"] = "look it up in the results",
            ["t.Numbers.Any(int.IsEvenInteger)"] = "Write a lambda in its place",
            ["t.Int << 1"] = "This operator is not one",
            ["~t.Int"] = "The operator ~",
            ["t.Span * 2"] = "Compute with its TotalSeconds",
            ["t.Price + t.Price"] = "Money's own operator",
        };

        var verdicts = await Lambdas.JudgeAsync(fixes.Keys);

        Assert.Equal(fixes.Keys, verdicts.Where(v => !v.Runs).Select(v => v.Body));
        Assert.All(verdicts, verdict => Assert.Contains(fixes[verdict.Body], verdict.Diagnostic));
    }

    [Fact]
    public async Task Specs_and_filters_are_checked_also_on_classes_of_another_assembly_and_other_lambdas_are_not()
    {
        var program = Compiler.Create(
            """
            class Big() : Spec<Row>(t => t.Twice > 1 && t.Lines.Count > 0);
            partial class RowMap : Map<Row>
            {
                protected override void Configure(MapBuilder<Row> map)
                {
                    _ = new Spec<Row>(s => s.IsBig());
                    map.Filter("big", f => f.IsBig());
                    map.Ignore(t => t.Twice);
                    map.Rule(t => t.IsBig(), "It is small.");
                    _ = new List<Row>().AsQueryable().Where(t => t.IsBig());
                }
            }
            """,
            references: MetadataReference.CreateFromImage(Compiler.Create(Lambdas.Domain, "Domain").ToImage()));

        var diagnostics = (await program.AnalyzeAsync()).OrderBy(d => d.Location.SourceSpan.Start).ToList();

        Assert.Equal(["t.Twice", "s.IsBig()", "f.IsBig()"], diagnostics.Select(d => d.GetMessage(null).Split('`')[1]));
        Assert.All(diagnostics, d => Assert.Equal("PORT004", d.Id));
    }

    [Fact]
    public async Task Reading_the_items_of_a_group_is_an_error_and_its_aggregates_are_not()
    {
        var program = Compiler.Create(
            """
            static class Reports
            {
                static void Run(Query<IGrouping<int, Row>> groups)
                {
                    groups.Select(g => g.OrderBy(t => t.Text).First());
                    groups.Select(g => g.Select(t => t.Text).ToList());
                    groups.Select(g => g.Where(t => t.Flag).Select(t => t.Int).Distinct().Count() + g.Sum(t => t.Numbers.First() * g.Key));
                    groups.Where(g => g.Select(t => t.Int).Contains(1) && g.All(t => t.Flag));
                }
            }
            """,
            references: MetadataReference.CreateFromImage(Compiler.Create(Lambdas.Domain, "Domain").ToImage()));

        var messages = (await program.AnalyzeAsync()).OrderBy(d => d.Location.SourceSpan.Start).Select(d => d.GetMessage(null)).ToList();

        Assert.Equal(["g.OrderBy(t => t.Text)", "g.Select(t => t.Text).ToList()"], messages.Select(message => message.Split('`')[1]));
        Assert.All(messages, message => Assert.Contains("query them and group the results", message));
    }

    /// <summary>A use of each public member for which there are arguments: the first is stored, and the others are captured where they can be.</summary>
    private static IEnumerable<(string Name, string Body)> Uses(Type type)
    {
        foreach (var property in type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(p => p.GetIndexParameters().Length == 0))
        {
            yield return (property.Name, $"{Stored[type]}.{property.Name}{Ending(property.PropertyType)}");
        }

        foreach (var method in type.GetMethods().Where(m => !m.IsSpecialName && m.ReturnType != typeof(void)).Select(WithIntegers).OfType<MethodInfo>())
        {
            var arguments = method.GetParameters().Select((p, i) =>
                (method.IsStatic && i == 0 ? null : Captured.GetValueOrDefault(p.ParameterType)) ?? Stored.GetValueOrDefault(p.ParameterType)).ToList();
            if (!arguments.Contains(null) && (method.IsStatic ? arguments.Count > 0 : Stored.ContainsKey(type)))
            {
                var generic = method.IsGenericMethod ? $"<{string.Join(", ", method.GetGenericArguments().Select(_ => "int"))}>" : "";
                yield return (method.Name, $"{(method.IsStatic ? type.Name : Stored[type])}.{method.Name}{generic}({string.Join(", ", arguments)}){Ending(method.ReturnType)}");
            }
        }
    }

    // Not every type of sequence can be a query's result, but each can be counted.
    private static string Ending(Type result) => result != typeof(string) && result.IsAssignableTo(typeof(System.Collections.IEnumerable)) ? ".Count()" : "";

    private static MethodInfo? WithIntegers(MethodInfo method) =>
        !method.IsGenericMethodDefinition ? method
        : method.GetGenericArguments().Any(a => a.GetGenericParameterConstraints().Length > 0) ? null
        : method.MakeGenericMethod([.. method.GetGenericArguments().Select(_ => typeof(int))]);
}
