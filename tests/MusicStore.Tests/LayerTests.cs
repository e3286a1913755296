using System.Reflection;
using System.Reflection.Emit;
using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Tests;

/// <summary>Holds the layers apart by what their compiled code calls.</summary>
public sealed class LayerTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Assembly Domain = typeof(Album).Assembly;

    // Values are records; the other classes in the domain's folders have an identity.
    private static readonly HashSet<Type> Entities =
        [.. Domain.GetExportedTypes().Where(t => t.Namespace != "MusicStore.Domain" && t.GetMethod("<Clone>$") is null)];

    private static readonly string[] Writes =
        ["Add", "Remove", "SaveAsync", "UpdateAsync", "DeleteAsync", "InsertIntoAsync", "UpsertAsync", "GetOrCreateAsync", "BulkInsertAsync", "ExecuteAsync", "RunAsync"];

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields().Select(f => (OpCode)f.GetValue(null)!).ToDictionary(c => c.Value);

    [Fact]
    public void The_domain_knows_no_more_than_the_abstractions() =>
        Assert.Equal(["Portolan.Abstractions"], Domain.GetReferencedAssemblies().Select(a => a.Name!).Where(n => !n.StartsWith("System", StringComparison.Ordinal)));

    [Theory]
    [InlineData("MusicStore.Controllers")]
    [InlineData("MusicStore.Web")]
    [InlineData("AspNetCoreGeneratedDocument")]
    public void Controllers_and_views_touch_neither_the_store_nor_an_entity(string layer) =>
        Assert.Empty(Calls(layer, m => IsStore(m.DeclaringType!) || Entities.Contains(m.DeclaringType!)));

    [Fact]
    public void Views_call_no_service_and_no_query() =>
        Assert.Empty(Calls("AspNetCoreGeneratedDocument", m => m.DeclaringType!.Name.EndsWith("Service") || m.DeclaringType.Name.EndsWith("Query")));

    [Fact]
    public void Services_write_and_queries_never_do()
    {
        static bool IsWrite(MethodBase method) => IsStore(method.DeclaringType!) && Writes.Contains(method.Name);

        Assert.NotEmpty(Calls("MusicStore.Services", IsWrite));
        Assert.Empty(Calls("MusicStore.Queries", m => IsWrite(m) || m.DeclaringType!.Namespace == "MusicStore.Services"));
    }

    [Theory]
    [InlineData("MusicStore.Services")]
    [InlineData("MusicStore.Queries")]
    public void Services_and_queries_know_nothing_of_the_web_and_hand_out_no_entity(string layer)
    {
        var results = Types(layer).Where(t => t.IsVisible).SelectMany(t => t.GetMethods(Declared & ~BindingFlags.NonPublic)).SelectMany(m => Parts(m.ReturnType));

        Assert.DoesNotContain(results, Entities.Contains);
        Assert.Empty(Calls(layer, m => m.DeclaringType!.Namespace is { } space && (space.StartsWith("Microsoft.AspNetCore") || space is "MusicStore.Web" or "MusicStore.Controllers")));
    }

    private static bool IsStore(Type type) =>
        (type.IsGenericType ? type.GetGenericTypeDefinition() : type) is var open
        && (open == typeof(DataStore) || open == typeof(DataSession) || open == typeof(IUnitOfWork) || open == typeof(IRepository<>) || open == typeof(Query<>));

    private static IEnumerable<Type> Parts(Type type) => type.GenericTypeArguments.SelectMany(Parts).Append(type.GetElementType() ?? type);

    private static List<Type> Types(string layer)
    {
        var types = typeof(ShopOptions).Assembly.GetTypes().Where(t => t.Namespace == layer).ToList();
        Assert.NotEmpty(types);
        return types;
    }

    private static IEnumerable<string> Calls(string layer, Func<MethodBase, bool> matches) =>
        from type in Types(layer)
        from caller in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared))
        from called in CalledBy(caller)
        where matches(called)
        select $"{type.FullName} calls {called.DeclaringType!.Name}.{called.Name}";

    private static IEnumerable<MethodBase> CalledBy(MethodBase method)
    {
        var il = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < il.Length;)
        {
            var code = Codes[il[at] == 0xFE ? (short)(0xFE00 | il[at + 1]) : il[at]];
            at += code.Size;
            if (code.OperandType == OperandType.InlineMethod)
            {
                yield return method.Module.ResolveMethod(
                    BitConverter.ToInt32(il, at), method.DeclaringType!.GetGenericArguments(), method.IsGenericMethod ? method.GetGenericArguments() : null)!;
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(il, at)),
                _ => 4,
            };
        }
    }
}
