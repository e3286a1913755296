using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Portolan.Generator.Tests;

/// <summary>What the analyzer says of a lambda, and what the translator does with it.</summary>
internal sealed record Verdict(string Body, string? Diagnostic, bool Runs);

/// <summary>Puts the same lambdas before the analyzer and the translator.</summary>
internal static class Lambdas
{
    public const string Domain = """
        public readonly record struct Code(string Value);
        public readonly record struct Money(decimal Amount, string Currency) { public static Money operator +(Money a, Money b) => a; }
        public sealed record Line(int Id, int Units);
        public sealed class Row
        {
            private readonly List<Line> _lines = [];
            public int Id { get; init; }
            public string Text { get; init; } = "";
            public char Letter; public bool Flag; public int Int; public long Long; public float Float; public double Double; public decimal Decimal; public int? Maybe;
            public DateTime Moment; public DateTimeOffset Instant; public DateOnly Day; public TimeOnly Time; public TimeSpan Span; public Guid Guid; public AttributeTargets Flags;
            public Code Code; public Money Price; public byte[] Bytes = []; public List<int> Numbers = []; public Dictionary<string, int> Facts = []; public Ref<Row>? Parent;
            public IReadOnlyList<Line> Lines => _lines;
            public int Twice => 2 * Int;
            public bool IsBig() => Int > 9;
        }
        """;

    private const string Head = """
        public partial class RowMap : Map<Row>;
        public sealed record Pair(int A, string B);
        public static class Program
        {
            static readonly string[] words = ["a"]; static readonly Row sample = new(); static readonly Spec<Row> spec = new(t => t.Flag); static readonly Func<Row, bool> test = t => true;
            static int Pick(int n) => n;
            public static async System.Threading.Tasks.Task<List<bool>> Run()
            {
                await using var store = new DataStoreBuilder().UseMemory().MapAll().Build();
                var runs = new List<bool>();
                foreach (var query in All())
                {
                    await using var session = store.OpenSession();
                    try { await query(session.Query<Row>()); runs.Add(true); } catch (QueryException) { runs.Add(false); }
                }
                return runs;
            }
            static Func<Query<Row>, System.Threading.Tasks.Task>[] All() => [

        """;

    /// <summary>Judges the bodies of lambdas over a <c>Row t</c>, leaving out those that C# itself refuses.</summary>
    public static async Task<List<Verdict>> JudgeAsync(IEnumerable<string> bodies)
    {
        var all = bodies.Distinct().ToList();
        var diagnostics = (await Program(all).Generate(out _).AnalyzeAsync()).ToLookup(IndexOf);
        var valid = Enumerable.Range(0, all.Count).Where(i => diagnostics[i].All(d => d.Id == "PORT004")).ToList();

        var runs = await Program(valid.ConvertAll(i => all[i])).Run<Task<List<bool>>>();
        return [.. valid.Zip(runs, (i, ran) => new Verdict(all[i], diagnostics[i].FirstOrDefault()?.GetMessage(null), ran))];
    }

    private static CSharpCompilation Program(List<string> bodies) =>
        Compiler.Create(Head + string.Concat(bodies.Select(body => $"q => q.Select(t => {body}).ToListAsync(),\n")) + "]; }\n" + Domain);

    private static int IndexOf(Diagnostic diagnostic) => diagnostic.Location.GetLineSpan().StartLinePosition.Line - Head.Count(c => c == '\n');
}
