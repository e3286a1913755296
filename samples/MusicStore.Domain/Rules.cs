namespace MusicStore.Domain;

/// <summary>Collects every broken rule of one change, so that a form can show them all at once.</summary>
public sealed class Rules
{
    private readonly List<Violation> _broken = [];

    public Rules Require(bool holds, string field, string message)
    {
        if (!holds)
        {
            _broken.Add(new Violation(field, message));
        }

        return this;
    }

    public Rules Text(string? text, string field, int maxLength) =>
        Require(!string.IsNullOrWhiteSpace(text), field, "Fill this in.").OptionalText(text, field, maxLength);

    public Rules OptionalText(string? text, string field, int maxLength) =>
        Require(text is null || text.Trim().Length <= maxLength, field, $"Use at most {maxLength} characters.")
            .Require(text is null || !text.Any(c => char.IsControl(c) && !char.IsWhiteSpace(c)), field, "Leave out control characters.");

    /// <exception cref="RuleException">A rule is broken.</exception>
    public void Enforce()
    {
        if (_broken.Count > 0)
        {
            throw new RuleException(_broken);
        }
    }
}

/// <summary>A broken rule, in words for the user. <paramref name="Field"/> is empty for the change as a whole.</summary>
public sealed record Violation(string Field, string Message);

/// <summary>A change was refused, and nothing was changed.</summary>
public sealed class RuleException(IReadOnlyList<Violation> violations) : Exception(string.Join(" ", violations.Select(v => v.Message)))
{
    public RuleException(string field, string message)
        : this([new Violation(field, message)])
    {
    }

    public IReadOnlyList<Violation> Violations { get; } = violations;
}
