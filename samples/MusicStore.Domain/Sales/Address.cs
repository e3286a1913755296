namespace MusicStore.Domain.Sales;

public sealed record Address(string? Street, string? City, string? State, string? PostalCode, string? Country)
{
    public const int MaxStreetLength = 70;
    public const int MaxPlaceLength = 40;
    public const int MaxPostalCodeLength = 10;

    public static Address Unknown { get; } = new(null, null, null, null, null);

    internal void Check(Rules rules) =>
        rules.Text(Street, nameof(Street), MaxStreetLength)
            .Text(City, nameof(City), MaxPlaceLength)
            .OptionalText(State, nameof(State), MaxPlaceLength)
            .OptionalText(PostalCode, nameof(PostalCode), MaxPostalCodeLength)
            .Text(Country, nameof(Country), MaxPlaceLength);

    internal Address Trimmed() => new(Street?.Trim(), City?.Trim(), State?.Trim(), PostalCode?.Trim(), Country?.Trim());
}
