using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Turns maps into a model, in stages. A stage notes each mistake and goes on, so that one error can list them all.</summary>
internal static class ModelBuilder
{
    /// <summary>Builds the model, and lets <paramref name="check"/> add the mistakes that only later layers can see.</summary>
    /// <exception cref="MappingException">The maps have mistakes.</exception>
    public static Model Build(IReadOnlyList<Map> maps, ModelOptions options, Action<Model, List<string>> check)
    {
        var problems = new List<string>(options.Conventions.Problems());
        var catalog = new Catalog(maps, problems);
        new FieldPlanner(catalog, options.Conventions, problems).PlanAll();

        var tables = new TableSet(options.Naming, problems);
        var rows = new RowBuilder(tables, problems);
        var members = new MemberFactory(catalog, rows, problems);
        var drafts = catalog.Drafts;
        drafts.ForEach(rows.Start);
        drafts.ForEach(members.Keys.Resolve);
        drafts.ForEach(draft => Hierarchies.Join(draft, rows, problems));
        drafts.ForEach(members.BuildAll);
        new CollectionLinker(members.Links, new LinkTables(tables, problems), problems).LinkAll(drafts);
        drafts.ForEach(draft => SpecialColumns.Add(draft, rows, problems));
        drafts.ForEach(draft => EntityFinisher.Finish(draft, options.Services, problems));
        rows.SettleNullability();
        Constraints.AddAll(drafts, tables, problems);

        var model = new Model(rows.Layouts, tables.InDependencyOrder(), options.Naming);
        Check(model, check, problems);
        PlainCycles.Warn(model, options.Logger);
        RegisterKeyReaders(model);
        return model;
    }

    private static void Check(Model model, Action<Model, List<string>> check, List<string> problems)
    {
        var isWhole = problems.Count == 0;
        try
        {
            check(model, problems);
        }
        catch (Exception) when (!isWhole)
        {
            // A model with mistakes has holes, and those mistakes are what the user must hear of.
        }

        if (problems.Count > 0)
        {
            throw new MappingException([.. problems.Distinct()]);
        }
    }

    private static void RegisterKeyReaders(Model model)
    {
        foreach (var entity in model.Entities)
        {
            if (entity is { Item: null, Layout.Key.Length: > 0 } && model.MapsOf(entity.ClrType)[0] == entity)
            {
                KeyReaders.Register(entity.ClrType, instance => Keys.Read(entity, instance) is { Kind: not ValueKind.Null } key ? Keys.Decode(entity, key) : null);
            }
        }
    }
}
