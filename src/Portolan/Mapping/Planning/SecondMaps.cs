namespace Portolan.Mapping;

/// <summary>
/// Lets a named map over the table of its class's first map start from what that one states about storage. It then need not repeat the
/// names of columns, and is no way round a tenant, a version or a soft delete. One over another table takes only the tenant.
/// </summary>
internal static class SecondMaps
{
    public static void StartFrom(Draft first, Draft second, List<string> problems)
    {
        if (!IsOverSameTable(first.Root, second.Root))
        {
            TakeTenant(first.Root.Config, second);
            return;
        }

        if (first.Base?.Type != second.Base?.Type)
        {
            problems.Add($"{second.InMap} the rows are those of the hierarchy of {first.Root.Name}. Give each class above {second.Name} a map of the same name, or name another Table.");
            return;
        }

        var config = second.Config = second.Source!.Describe(StorageOf(first));
        config.CreatedAt = config.CreatedAt is { IsIgnored: true } ? null : config.CreatedAt;
        config.UpdatedAt = config.UpdatedAt is { IsIgnored: true } ? null : config.UpdatedAt;
        if (first is { Base: null, HasDerived: true, Config.HasTablePerClass: false })
        {
            config.Discriminator ??= Hierarchies.DefaultDiscriminator;
        }
    }

    // An archive holds the same tenants' rows as the table that it is filled from.
    private static void TakeTenant(TypeConfig first, Draft second)
    {
        if (first.Tenant is { } tenant && second.Base is null && second.Config.Find(tenant.Path) is not { IsIgnored: true })
        {
            second.Config.Tenant ??= second.Config.Member(tenant.Path);
        }
    }

    private static bool IsOverSameTable(Draft first, Draft second) =>
        second.Config.Table is not { } table
        || (string.Equals(table, first.Config.Table ?? first.Name, StringComparison.OrdinalIgnoreCase) && second.Config.Schema == first.Config.Schema);

    /// <summary>What a map states, without what it chooses to show, check or allow.</summary>
    private static TypeConfig StorageOf(Draft draft)
    {
        var config = draft.Source!.Describe(new());
        (config.IsReadOnly, config.CacheFor) = (config.IsView, null);
        config.Problems.Clear();
        config.Indexes.Clear();
        config.Filters.Clear();
        config.Rules.Clear();
        foreach (var member in config.AllMembers)
        {
            (member.IsIgnored, member.IsUsed) = (false, true);
            member.Rules.Clear();
        }

        return config;
    }
}
