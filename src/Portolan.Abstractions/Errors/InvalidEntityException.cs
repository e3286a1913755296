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

    private static string Describe(IReadOnlyList<BrokenRule> errors) =>
        "Nothing was saved. Mend this and save again:" + string.Concat(errors.Select(e => "\n- " + e).Distinct());
}
