namespace Portolan;

/// <summary>An object or value cannot be saved as it is. Nothing was written.</summary>
public sealed class InvalidEntityException : PortolanException
{
    /// <summary>Reports a fault that belongs to no single member.</summary>
    public InvalidEntityException(string message, Exception? innerException = null)
        : base(message, innerException) => Errors = [];

    /// <summary>Reports every broken rule.</summary>
    public InvalidEntityException(IReadOnlyList<BrokenRule> errors)
        : base(Describe(errors), null) => Errors = errors;

    /// <summary>The broken rules, by member.</summary>
    public IReadOnlyList<BrokenRule> Errors { get; }

    /// <summary>The errors in Portolan's own words, whose first sentence is the fault and whose rest is advice for the programmer.</summary>
    internal IReadOnlySet<BrokenRule>? BuiltIn { get; init; }

    private static string Describe(IReadOnlyList<BrokenRule> errors) =>
        "Nothing was saved. Mend this and save again:" + string.Concat(errors.Select(e => "\n- " + e).Distinct());
}
