namespace Portolan.Storage;

/// <summary>A save in order. No batch needs a value that another of its step hands back, so a step can be one round trip.</summary>
internal sealed class SavePlan(IReadOnlyList<ArraySegment<WriteBatch>> steps)
{
    public IReadOnlyList<ArraySegment<WriteBatch>> Steps { get; } = steps;

    /// <summary>Runs between the last step and the commit, and may still refuse the save.</summary>
    public Action? Verify { get; set; }
}
