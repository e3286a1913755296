namespace Portolan;

/// <summary>The maps are wrong, or do not fit what is stored.</summary>
public sealed class MappingException : PortolanException
{
    /// <summary>Reports one mistake.</summary>
    public MappingException(string message, Exception? innerException = null)
        : base(message, innerException) => Problems = [message];

    internal MappingException(IReadOnlyList<string> problems)
        : base($"The maps have {problems.Count} {(problems.Count == 1 ? "mistake" : "mistakes")}:{string.Concat(problems.Select(p => "\n- " + p))}", null) =>
        Problems = problems;

    /// <summary>Each mistake, with its fix.</summary>
    public IReadOnlyList<string> Problems { get; }
}
