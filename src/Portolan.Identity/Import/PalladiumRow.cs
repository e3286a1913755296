namespace Portolan.Identity;

/// <summary>The columns of Palladium's table that an import reads. Times are Unix seconds.</summary>
internal sealed record PalladiumRow(
    long Id, long? AccountId, int Type, int Status, string Identifier, string? Hash, long CreatedOn, long? UsedOn, long? ExpiresOn, long? TokenExpiresOn)
{
    public const int PasswordType = 1, CookieType = 2, SingleUseType = 4;

    public const int New = 1, Active = 2, Discarded = 4, Blocked = 8, Expired = 16;
}
