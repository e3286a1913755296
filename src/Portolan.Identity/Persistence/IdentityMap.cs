namespace Portolan.Identity;

internal sealed partial class IdentityMap(string table) : Map<IdentityRecord>
{
    protected override void Configure(MapBuilder<IdentityRecord> map)
    {
        map.Table(table);
        map.Member(r => r.Kind).MaxLength(IdentityRecord.MaxKindLength);
        map.Member(r => r.Canonical).MaxLength(IdentityRecord.MaxIdentifierLength);
        map.Member(r => r.Identifier).MaxLength(IdentityRecord.MaxIdentifierLength);
        map.Member(r => r.AccountId).MaxLength(AccountId.MaxLength);
        map.Member(r => r.SecretHash).MaxLength(IdentityRecord.MaxSecretLength);
        map.Member(r => r.PreviousHash).MaxLength(Secret.HashLength);
        map.Member(r => r.RotationSalt).MaxLength(Secret.HashLength);
        map.Member(r => r.Data).MaxLength(IdentityRecord.MaxDataLength);
        map.Unique(r => r.Kind, r => r.Canonical, r => r.Claim);
        map.Index(r => r.AccountId);
        map.Index(r => r.ParentId);
        map.Index(r => r.ExpiresAt);
    }
}
