using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Portolan.Generator.Tests;

public sealed class GeneratorTests
{
    private const string Domain = """
        namespace Shop;
        public readonly record struct Money(decimal Amount, string? Currency);
        public abstract class Entity<TId> where TId : struct { public TId Id { get; private set; } }
        public sealed class Order(string note) : Entity<int>
        {
            private readonly List<Money> _fees = [];
            public Ref<Order>? Previous { get; set; }
            public DayOfWeek? Day { get; set; }
            public string Describe() => note;
        }
        """;

    private const string Maps = """
        namespace Shop;
        public sealed partial class OrderMap : Map<Order>;
        public sealed partial class Outer
        {
            private sealed class Secret { public int Id; }
            private sealed partial class SecretMap : Map<Secret>;
        }
        """;

    [Fact]
    public void Generated_code_is_as_in_the_snapshot()
    {
        var result = Compiler.Driver().RunGenerators(Project()).GetRunResult().Results[0];
        var actual = string.Concat(result.GeneratedSources.Select(source => $"==== {source.HintName}\n{source.SourceText}"));

        // To accept a change, copy this file over the snapshot in the project.
        File.WriteAllText(Path.Combine(AppContext.BaseDirectory, "Shop.received.txt"), actual);
        Assert.Equal(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Snapshots", "Shop.txt")), actual);
    }

    [Theory]
    [InlineData("public string Describe() => note;", "public string Describe() => note.Trim(); public int Twice(int n) => 2 * n;", 0)]
    [InlineData("namespace Shop;", "namespace Shop; class Unrelated : List<int>;", 0)]
    [InlineData("public DayOfWeek? Day", "public int Added; public DayOfWeek? Day", 1)]
    public void An_edit_writes_again_only_the_files_that_it_changes(string before, string after, int written)
    {
        var project = Project();
        var driver = Compiler.Driver().RunGenerators(project);
        var domain = project.SyntaxTrees.Single(tree => tree.FilePath == "Program.cs");

        var result = driver.RunGenerators(project.ReplaceSyntaxTree(domain, CSharpSyntaxTree.ParseText(Domain.Replace(before, after)))).GetRunResult().Results[0];

        var outputs = result.TrackedOutputSteps.SelectMany(step => step.Value).SelectMany(step => step.Outputs).ToList();
        Assert.Equal(3, outputs.Count);
        Assert.Equal(written, outputs.Count(output => output.Reason != IncrementalStepRunReason.Cached));
    }

    [Fact]
    public void Private_fields_of_another_assembly_give_the_same_code_as_those_in_source()
    {
        var domain = MetadataReference.CreateFromImage(Compiler.Create(Domain, "Domain").ToImage());

        var separate = Compiler.Create(Maps, "Shop", domain).Generate(out _);

        Assert.Equal(Generated(Project().Generate(out _)), Generated(separate));
        Assert.NotEmpty(separate.ToImage());

        static IEnumerable<string> Generated(Compilation compilation) => compilation.SyntaxTrees.Where(t => t.FilePath.EndsWith(".g.cs")).Select(t => t.ToString());
    }

    [Fact]
    public void A_reference_assembly_is_an_error_since_it_hides_fields()
    {
        var domain = MetadataReference.CreateFromImage(Compiler.Create(Domain, "Domain").ToImage(asReferenceAssembly: true));

        Compiler.Create(Maps, "Shop", domain).Generate(out var diagnostics);

        Assert.Contains(diagnostics, d => d.Id == "PORT002" && d.GetMessage(null).StartsWith("Shop.Entity<int> comes from a reference assembly"));
    }

    [Theory]
    [InlineData("class AMap : Map<A>;", "PORT001", "so AMap must be declared partial")]
    [InlineData("class Outer { partial class AMap : Map<A>; }", "PORT001", "so Outer must be declared partial")]
    [InlineData("file partial class AMap : Map<A>;", "PORT001", "not file-local")]
    [InlineData("partial class AnyMap<T> : Map<T> where T : class;", "PORT003", "make the map abstract")]
    [InlineData("partial class AMap : Map<IDisposable>;", "PORT003", "Name a class")]
    [InlineData("partial class Outer { class B<T>; partial class BMap<T> : Map<B<T>>; }", "PORT005", "Declare B internal")]
    public void A_map_that_cannot_be_completed_is_an_error_with_its_fix(string map, string id, string message)
    {
        Compiler.Create("class A; " + map).Generate(out var diagnostics);

        Assert.Equal(id, Assert.Single(diagnostics).Id);
        Assert.Contains(message, diagnostics[0].GetMessage(null));
    }

    [Fact]
    public void MapAll_takes_the_maps_that_need_no_arguments()
    {
        var mapped = Compiler.Create("""
            record A(int Id); record B(int Id); record C(int Id); record D<T>(int Id); record E(int Id);
            partial class AMap : Map<A>;
            partial class AMap : Map<A>;
            abstract class BaseMap<T> : Map<T> where T : class;
            partial class BMap(string table = "Bs") : BaseMap<B> { protected override void Configure(MapBuilder<B> map) => map.Table(table); }
            partial class CMap(string table) : Map<C>;
            partial class DMap<T> : Map<D<T>>;
            partial class Outer { partial class EMap : Map<E>; }
            public static class Program
            {
                public static string Run()
                {
                    var session = new DataStoreBuilder().UseMemory().MapAll().Build().OpenSession();
                    object[] all = [new A(1), new B(1), new C(1), new D<int>(1), new E(1)];
                    return string.Concat(all.Select(one => { try { session.Add(one); return one.GetType().Name; } catch (MappingException) { return "-"; } }));
                }
            }
            """).Run<string>();

        Assert.Equal("AB---", mapped);
    }

    [Fact]
    public async Task Awkward_classes_compile_and_round_trip()
    {
        var text = await Compiler.Create("""
            namespace @event.System { public class Shapes; public class Field { public int Id; public string @class = "a"; } public partial class @int : Map<Field>; }
            namespace Other { public class Field { public int Id; } public partial class FieldMap : Map<Field> { protected override void Configure(MapBuilder<Field> map) => map.Table("F2"); } }
            public class Grow<T> { public Grow<List<T>>? Next; }
            public class Outer<T> where T : class, IComparable<T> { public struct Inner<U> where U : unmanaged { public T First; public U Second; } }
            public class Base { public virtual string Name { get; set; } = "base"; }
            public unsafe class Odd : Base
            {
                public required int Id { get; init; }
                public string Kept { get => field; set => field = value.Trim(); } = "";
                public override string Name { get; set; } = "";
                public Outer<string>.Inner<long> Pair;
                public static int Shared;
                public const int Constant = 1;
                public Action? OnChange;
                public int* Pointer; public dynamic? Any; public (int A, int B) Tuple; public int[,]? Grid; public Grow<int>? Grow;
                private readonly global::System.Threading.Lock _lock = new();
                [Obsolete] public int Old;
            }
            public partial class OddMap : Map<Odd>
            {
                protected override void Configure(MapBuilder<Odd> map) { foreach (var name in "Pointer Any Tuple Grid Grow _lock".Split(' ')) map.Ignore(name); }
            }
            #nullable disable
            public class Legacy { public int Id; public string Text; }
            public partial class LegacyMap : Map<Legacy>;
            public static class Program
            {
                public static async System.Threading.Tasks.Task<string> Run()
                {
                    await using var store = new DataStoreBuilder().UseMemory().MapAll().Build();
                    await using var session = store.OpenSession();
                    session.Add(new Odd { Id = 1, Kept = " k ", Name = "n", Pair = new() { First = "f", Second = 2 } });
                    session.Add(new @event.System.Field { Id = 1 });
                    session.Add(new Legacy { Id = 1 });
                    await session.SaveAsync();
                    session.Clear();
                    var odd = await session.GetAsync<Odd>(1);
                    return odd.Kept + odd.Name + odd.Pair.First + odd.Pair.Second + (await session.GetAsync<@event.System.Field>(1)).@class + ((await session.GetAsync<Legacy>(1)).Text ?? "0");
                }
            }
            """).Run<Task<string>>();

        Assert.Equal("knf2a0", text);
    }

    private static CSharpCompilation Project() => Compiler.Create(Domain).AddSyntaxTrees(CSharpSyntaxTree.ParseText(Maps));
}
