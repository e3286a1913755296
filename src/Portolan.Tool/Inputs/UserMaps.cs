using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Portolan.Tool;

/// <summary>Loads the user's assembly beside the tool's own copy of Portolan, so that its maps are maps to the tool.</summary>
internal sealed class UserMaps(string path) : AssemblyLoadContext
{
    private const string Hook = "ConfigurePortolan";

    private readonly AssemblyDependencyResolver _resolver = new(path);

    /// <summary>Gives the assembly's <c>ConfigurePortolan</c> if it has one, and otherwise what <c>MapAll()</c> would do.</summary>
    public static Action<DataStoreBuilder> Load(string path, Action<string>? note = null)
    {
        var assembly = new UserMaps(path).LoadFromAssemblyPath(path);
        var (own, types) = (typeof(Map).Assembly.GetName(), TypesOf(assembly));
        if (Array.Find(assembly.GetReferencedAssemblies(), a => a.Name == own.Name)?.Version is { } used && used != own.Version)
        {
            throw new ToolException($"{Path.GetFileName(path)} uses Portolan {used.ToString(3)}, and this tool is {own.Version!.ToString(3)}. Install the tool of the same version.");
        }

        const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic;
        var hooks = types.Select(t => t.GetMethod(Hook, Any | BindingFlags.Static, [typeof(DataStoreBuilder)])).OfType<MethodInfo>().ToList();
        var maps = types.FindAll(t => t.IsSubclassOf(typeof(Map)) && t is { IsAbstract: false, ContainsGenericParameters: false, IsNestedPrivate: false } && t.GetConstructor([]) is not null);
        if (hooks is [] && maps.Count > 0 && Array.Exists(assembly.GetReferencedAssemblies(), a => a.Name == "Portolan.Identity"))
        {
            note?.Invoke($"{Path.GetFileName(path)} uses Portolan.Identity, whose table is left out. To include it, call MapAll().MapIdentities() in a static method {Hook}(DataStoreBuilder).");
        }

        return hooks switch
        {
            [var hook] => builder => hook.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [builder], null),
            [_, ..] => throw new ToolException($"{string.Join(" and ", hooks.Select(h => h.DeclaringType!.Name))} each have a method {Hook}. Keep one."),
            _ when maps.Count > 0 => builder => builder.Map([.. maps.OrderBy(t => t.FullName, StringComparer.Ordinal).Select(t => (Map)Activator.CreateInstance(t)!)]),
            _ => throw new ToolException($"{Path.GetFileName(path)} has no maps. Name the project that has them with --project, or add a static method {Hook}(DataStoreBuilder)."),
        };
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        !File.Exists(Path.Combine(AppContext.BaseDirectory, $"{assemblyName.Name}.dll")) || !IsShared(assemblyName.Name!)
            ? (_resolver.ResolveAssemblyToPath(assemblyName) ?? InWebFramework(assemblyName)) is { } file ? LoadFromAssemblyPath(file) : null
            : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) => _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } file ? LoadUnmanagedDllFromPath(file) : 0;

    // The assemblies whose types stand in Portolan's public members.
    private static bool IsShared(string name) =>
        name.StartsWith("Portolan", StringComparison.Ordinal) || name.StartsWith("Microsoft.Extensions.", StringComparison.Ordinal) || name is "Npgsql" or "MySqlConnector";

    // A web project takes ASP.NET Core from the runtime's folder, and the tool does not start with it.
    private static string? InWebFramework(AssemblyName name)
    {
        var framework = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "Microsoft.AspNetCore.App");
        return !Directory.Exists(framework) ? null : Directory.GetDirectories(framework, $"{Environment.Version.Major}.*")
            .OrderByDescending(folder => folder.Length).ThenByDescending(folder => folder, StringComparer.Ordinal)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, $"{name.Name}.dll"))).FirstOrDefault(File.Exists);
    }

    // A map that is left out would look like a table to drop, so a type that cannot be loaded is not passed over.
    private static List<Type> TypesOf(Assembly assembly)
    {
        try
        {
            return [.. assembly.GetTypes()];
        }
        catch (ReflectionTypeLoadException error)
        {
            throw new ToolException($"{assembly.GetName().Name} cannot be loaded: {error.LoaderExceptions[0]?.Message} Name its project with --project, so that it is built with all it needs.");
        }
    }
}
