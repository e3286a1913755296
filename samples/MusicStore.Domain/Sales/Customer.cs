using System.Net.Mail;
using Portolan;

namespace MusicStore.Domain.Sales;

/// <summary>An account. Its name and address are empty until its first purchase.</summary>
public sealed class Customer(string email)
{
    public const int MaxEmailLength = 60;
    public const int MaxFirstNameLength = 40;
    public const int MaxLastNameLength = 20;

    public int Id { get; private set; }

    public string Email { get; } = email;

    public string FirstName { get; private set; } = "";

    public string LastName { get; private set; } = "";

    public Address Address { get; private set; } = Address.Unknown;

    public static Spec<Customer> LivingIn(string country) => new(c => c.Address.Country == country);

    public static bool IsValidEmail(string email) =>
        email.Length <= MaxEmailLength && !email.Any(char.IsControl) && MailAddress.TryCreate(email, out var parsed) && parsed.Address == email;

    /// <summary>Folds ASCII letters alone. Unicode's casing would let the Kelvin sign pass for another address's k.</summary>
    public static string NormalizeEmail(string email) => string.Concat(email.Select(c => char.IsAscii(c) ? char.ToLowerInvariant(c) : c));

    public void UpdateDetails(string firstName, string lastName, Address address)
    {
        var rules = new Rules()
            .Text(firstName, nameof(FirstName), MaxFirstNameLength)
            .Text(lastName, nameof(LastName), MaxLastNameLength);
        address.Check(rules);
        rules.Enforce();

        (FirstName, LastName, Address) = (firstName.Trim(), lastName.Trim(), address.Trimmed());
    }
}
