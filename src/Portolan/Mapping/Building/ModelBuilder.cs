namespace Portolan.Mapping;

/// <summary>Turns maps into a model.</summary>
internal static class ModelBuilder
{
    public static Model Build(IReadOnlyList<Map> maps, ModelOptions options, Action<Model, List<string>> check) =>
        throw new NotImplementedException($"{maps}{options}{check}");
}
