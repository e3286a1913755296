namespace Portolan.Storage;

/// <summary>What a check of the schema has found so far.</summary>
internal sealed class SchemaFindings
{
    public List<string> Faults { get; } = [];

    public List<string> Advice { get; } = [];
}
