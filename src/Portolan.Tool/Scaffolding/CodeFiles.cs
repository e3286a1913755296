namespace Portolan.Tool;

/// <summary>Writes a scaffold as C#. It compiles whether or not the project has implicit usings or nullable annotations turned on.</summary>
internal static class CodeFiles
{
    public const string JsonContext = "ArrayJson";

    public static IEnumerable<(string Path, string Text)> Of(Scaffold scaffold, string space) =>
    [
        .. scaffold.Classes.Select(c => File("", c.Name, space, Usings(c), Class(c))),
        .. scaffold.Enums.Select(e => File("", e.Name, space, [], Block($"public enum {e.Name}", e.Values.Select(v => $"{v.Member},")))),
        .. scaffold.Classes.Select(c => File("Maps", $"{c.Name}Map", space, ["Portolan"], Map(c, MapStatements.Of(c, scaffold.Schema)))),
        .. scaffold.Enums.Where(e => e.Converter is not null).Select(e => File("Maps", e.Converter!, space, ["System"], Labels(e))),
        .. scaffold.Arrays.Count == 0 ? [] : new[] { Contracts(scaffold.Arrays, space) },
    ];

    private static (string, string) File(string folder, string type, string space, string[] usings, IEnumerable<string> body)
    {
        string[] lines = [.. body];
        string[] head = lines.Any(line => line.Contains("{ get;", StringComparison.Ordinal)) ? ["#nullable enable", ""] : [];
        return (Path.Combine(folder, $"{type}.cs"), string.Join('\n', [.. head, .. usings.Select(u => $"using {u};"), .. usings.Take(1).Select(_ => ""), $"namespace {space};", "", .. lines, ""]));
    }

    private static IEnumerable<string> Block(string head, IEnumerable<string> lines, string end = "}") => [head, "{", .. lines.Select(line => line.Length == 0 ? "" : $"    {line}"), end];

    private static string[] Usings(PlannedClass planned) =>
    [
        .. planned.Members.Where(m => ClrTypes.IsInSystem(m.Type)).Take(1).Select(_ => "System"),
        .. planned.Collections.Count > 0 || planned.Members.Exists(m => m.Target is not null) ? ["Portolan"] : Array.Empty<string>(),
    ];

    private static IEnumerable<string> Class(PlannedClass planned) => Block(
        $"public sealed class {planned.Name}",
        [.. planned.Members.Select(m => Property(m, planned.KeyMembers.Contains(m))), .. planned.Collections.Select(c => $"public RefList<{c.Items.Name}> {c.Name} {{ get; }} = new();")]);

    private static string Property(PlannedMember member, bool isKey)
    {
        var needsValue = !member.IsNullable && (member.Target is not null || member.Type == "string" || member.Type.EndsWith(']'));
        var declaration = $"{member.Type}{(member.IsNullable ? "?" : "")} {member.Name}";
        return member is { IsFilledByStore: true, Target: null }
            ? $"public {declaration} {{ get; private set; }}{(!needsValue ? "" : member.Type == "string" ? " = \"\";" : " = [];")}"
            : $"public {(needsValue || (isKey && member.Type != "Guid") ? "required " : "")}{declaration} {{ get; {(isKey ? "init" : "set")}; }}";
    }

    private static IEnumerable<string> Map(PlannedClass planned, List<string> statements)
    {
        var head = $"public sealed partial class {planned.Name}Map : Map<{planned.Name}>";
        return statements.Count == 0 ? [$"{head};"] : Block(head, Block($"protected override void Configure(MapBuilder<{planned.Name}> map)", statements.Select(s => $"{s};")));
    }

    private static IEnumerable<string> Labels(PlannedEnum planned) => Block($"internal static class {planned.Converter}",
    [
        .. Block(
            $"public static string ToLabel({planned.Name} value) => value switch",
            [.. planned.Values.Select(v => $"{planned.Name}.{v.Member} => {Names.Literal(v.Label)},"), "_ => throw new ArgumentOutOfRangeException(nameof(value)),"],
            "};"),
        "",
        .. Block(
            $"public static {planned.Name} FromLabel(string label) => label switch",
            [.. planned.Values.Select(v => $"{Names.Literal(v.Label)} => {planned.Name}.{v.Member},"), $"_ => throw new FormatException(\"The label is not one of {planned.Name}.\"),"],
            "};"),
    ]);

    private static (string, string) Contracts(SortedDictionary<string, string> arrays, string space) => File(
        "Maps",
        JsonContext,
        space,
        [.. arrays.Keys.Where(ClrTypes.IsInSystem).Take(1).Select(_ => "System"), "System.Text.Json.Serialization"],
        [.. arrays.Select(a => $"[JsonSerializable(typeof({a.Key}), TypeInfoPropertyName = \"{a.Value}\")]"), $"internal sealed partial class {JsonContext} : JsonSerializerContext;"]);
}
