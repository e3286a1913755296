using Microsoft.Extensions.Logging;

namespace Portolan.Mapping;

/// <summary>Warns where plain members lead from a list of related objects back to its owner's class, so that one load may pull in whole tables.</summary>
internal static partial class PlainCycles
{
    public static void Warn(Model model, ILogger logger)
    {
        var reported = new HashSet<RelationMember>();
        foreach (var layout in model.Layouts)
        {
            foreach (var relation in layout.Relations)
            {
                if (relation is CollectionMember { IsLazy: false, IsOwned: false, IsSingle: false } list && !reported.Contains(list)
                    && PathBack(list, layout, []) is { } cycle)
                {
                    reported.UnionWith(cycle);
                    LogCycle(logger, string.Join(" -> ", cycle.ConvertAll(member => member.Label)), list.Label, list.Target.Name);
                }
            }
        }
    }

    /// <summary>The plain members that lead to <paramref name="home"/>, starting with this one.</summary>
    private static List<RelationMember>? PathBack(RelationMember step, RowLayout home, HashSet<RowLayout> seen)
    {
        var target = ((step as CollectionMember)?.Target ?? (step as ReferenceMember)?.Target)?.Layout;
        if (step.IsLazy || target is null || !seen.Add(target))
        {
            return null;
        }

        if (target == home)
        {
            return [step];
        }

        foreach (var next in target.Relations)
        {
            if (PathBack(next, home, seen) is { } rest)
            {
                return [step, .. rest];
            }
        }

        return null;
    }

    [LoggerMessage(EventId = 100, Level = LogLevel.Warning, Message =
        "Plain members form a cycle: {Cycle}. They always load with their owner, so loading one object can load whole tables. Declare {Member} as RefList<{Item}> to load it on demand.")]
    private static partial void LogCycle(ILogger logger, string cycle, string member, string item);
}
