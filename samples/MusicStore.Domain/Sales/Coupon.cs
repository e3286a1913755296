namespace MusicStore.Domain.Sales;

public sealed class Coupon(string code, int percentOff, int usesLeft)
{
    public const int MaxCodeLength = 20;

    public string Code { get; } = Normalize(code);

    public int PercentOff { get; } = percentOff;

    public int UsesLeft { get; private set; } = usesLeft;

    public static string Normalize(string code) => code.Trim().ToUpperInvariant();

    public static decimal AmountOff(decimal subtotal, int percentOff) =>
        decimal.Round(subtotal * percentOff / 100, 2, MidpointRounding.AwayFromZero);

    internal void RequireUsable() => new Rules().Require(UsesLeft > 0, nameof(Coupon), $"The coupon {Code} is used up.").Enforce();

    internal Discount Redeem(decimal subtotal)
    {
        RequireUsable();
        UsesLeft--;
        return new Discount(Code, AmountOff(subtotal, PercentOff));
    }
}

public sealed record Discount(string Code, decimal Amount);
