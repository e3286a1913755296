namespace Portolan;

/// <summary>One reason why an object cannot be saved.</summary>
/// <param name="EntityType">The object's class.</param>
/// <param name="Member">The member's path, such as <c>Billing.City</c>; empty for the object as a whole.</param>
/// <param name="Message">What is wrong.</param>
public sealed record BrokenRule(Type EntityType, string Member, string Message)
{
    /// <inheritdoc />
    public override string ToString() => $"{EntityType.Name}{(Member.Length == 0 ? "" : ".")}{Member}: {Message}";
}
