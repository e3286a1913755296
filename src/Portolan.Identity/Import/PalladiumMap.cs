namespace Portolan.Identity;

internal sealed partial class PalladiumMap(string table) : Map<PalladiumRow>
{
    protected override void Configure(MapBuilder<PalladiumRow> map)
    {
        map.Table(table);
        map.Key(r => r.Id).Column("identity_id");
        map.Member(r => r.AccountId).Column("account_id");
        map.Member(r => r.Type).Column("type");
        map.Member(r => r.Status).Column("status");
        map.Member(r => r.Identifier).Column("identifier");
        map.Member(r => r.Hash).Column("hash");
        map.Member(r => r.CreatedOn).Column("created_on");
        map.Member(r => r.UsedOn).Column("used_on");
        map.Member(r => r.ExpiresOn).Column("expires_on");
        map.Member(r => r.TokenExpiresOn).Column("token_expires_on");
    }
}
