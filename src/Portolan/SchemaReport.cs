namespace Portolan;

/// <summary>The differences between a store's maps and its live schema, each in plain words with its fix.</summary>
public sealed class SchemaReport
{
    internal SchemaReport(IReadOnlyList<string> faults, IReadOnlyList<string> advice) => (Faults, Advice) = (faults, advice);

    /// <summary>What will make a read or a save fail, or lets in rows that the maps forbid.</summary>
    public IReadOnlyList<string> Faults { get; }

    /// <summary>What works as it is, such as an index that cannot serve a sort or a table with no map.</summary>
    public IReadOnlyList<string> Advice { get; }

    /// <summary>Stops a start-up if there are faults.</summary>
    /// <exception cref="MappingException">There are faults, and it lists them all.</exception>
    public void ThrowIfFaulty()
    {
        if (Faults.Count > 0)
        {
            throw new MappingException(Faults);
        }
    }

    /// <summary>One line for each fault, then one for each piece of advice.</summary>
    public override string ToString() => Faults.Count + Advice.Count == 0
        ? "The schema matches the maps."
        : string.Join('\n', Faults.Select(f => $"Fault: {f}").Concat(Advice.Select(a => $"Advice: {a}")));
}
