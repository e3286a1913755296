using Portolan.Generator.Models;
using Portolan.Generator.Reading;

namespace Portolan.Generator.Emitting;

/// <summary>Writes the generated files.</summary>
internal static class MapWriter
{
    private const string Services = "global::Portolan.CompilerServices";

    /// <summary>The other part of a map, which hands over its class's shape.</summary>
    public static string Write(MapModel map)
    {
        var code = Start(map.Namespace, needsUsings: map.Shapes.Objects.Count > 0 || map.Shape.StartsWith("__Shapes.", StringComparison.Ordinal));
        foreach (var declaration in map.Declarations)
        {
            code.Open(declaration);
        }

        code.Line("/// <inheritdoc />").Line($"protected override {Services}.Shape<{map.Type}> GeneratedShape => {map.Shape};");
        if (map.Shapes.Objects.Count > 0)
        {
            Write(code.Line(), "private", map.Shapes);
        }

        return code.Finish();
    }

    /// <summary>The shapes that an assembly's maps share, and its <c>MapAll()</c>.</summary>
    public static string Write(SharedModel shared)
    {
        var code = Start(ShapeReader.SharedNamespace, needsUsings: true);
        Write(code, "internal", shared.Shapes);
        code.Close();
        if (shared.Maps.Count > 0)
        {
            code.Line().Open("namespace Portolan").Open($"internal static class Maps_{shared.Suffix}")
                .Line("/// <summary>Adds every map of this assembly that can be made with no arguments.</summary>")
                .Open("public static DataStoreBuilder MapAll(this DataStoreBuilder builder) => builder.Map(new global::Portolan.Map[]")
                .Lines(shared.Maps.Select(map => $"new {map}(),"))
                .Close(");");
        }

        return code.Finish();
    }

    // C# keeps names with two underscores for tools, so the alias meets none of the user's.
    private static CodeWriter Start(string? space, bool needsUsings)
    {
        var code = new CodeWriter().Line();
        if (space is not null)
        {
            code.Open($"namespace {space}");
        }

        return !needsUsings ? code : code
            .Line("using global::System.Runtime.CompilerServices;")
            .Line($"using __Shapes = {Services}.Shapes;")
            .Line();
    }

    private static void Write(CodeWriter code, string access, ShapeSet shapes)
    {
        code.Open($"{access} static class {shapes.Name}");
        foreach (var type in shapes.Objects)
        {
            var call = type.IsStruct ? $"Struct<{type.Type}>(" : $"Class<{type.Type}>({(type.Create is null ? "null" : $"static () => {type.Create}")}, ";
            code.Open($"public static {Services}.Shape<{type.Type}> {type.Method}() => __Shapes.{call}static () => new {Services}.Field[]")
                .Lines(type.Fields.Select(field => field + ","))
                .Close(type.IsStruct ? ");" : $", isRecord: {Symbols.Literal(type.IsRecord)});")
                .Line();
        }

        foreach (var accessors in shapes.Accessors)
        {
            code.Open($"internal static class {accessors.Declaration}").Lines(accessors.Methods).Close();
        }

        code.Close();
    }
}
