namespace Portolan.Tests.Mapping;

public sealed partial class OwnNamingTests
{
    [Fact]
    public void A_maps_own_naming_spells_its_tables_and_those_that_it_owns_and_no_other() => Assert.Equal(
        """
        ShopKeeper: Id+ FullName | key Id
        store_shelf: id+ shelf_name keeper_id | key id | keeper_id>ShopKeeper | index keeper_id
        store_shelf_labels: store_shelf_id position value | key store_shelf_id,position | store_shelf_id>store_shelf
        """,
        Models.Of(new StoreShelfMap(), new ShopKeeperMap()).Describe());

    public sealed record ShopKeeper(int Id, string FullName, RefList<StoreShelf> Shelves);

    public sealed record StoreShelf(int Id, string ShelfName, Ref<ShopKeeper> Keeper, List<string> Labels);

    private sealed partial class ShopKeeperMap : Map<ShopKeeper>;

    private sealed partial class StoreShelfMap : Map<StoreShelf>
    {
        protected override void Configure(MapBuilder<StoreShelf> map) => map.UseNaming(Naming.SnakeCase);
    }
}
