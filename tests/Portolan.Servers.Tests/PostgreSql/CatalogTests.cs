using Portolan.Sql;
using Portolan.Storage;

namespace Portolan.Servers.Tests.PostgreSql;

public sealed class CatalogTests
{
    [Fact]
    public async Task The_live_schema_has_each_table_with_its_columns_keys_and_indexes()
    {
        await using var test = await Notes.CreateAsync("""
            CREATE SCHEMA "Old shop";
            CREATE TYPE size AS ENUM ('small', 'big');
            CREATE TABLE "Old shop".shelf (row int, place int, PRIMARY KEY (place, row));
            CREATE TABLE item (
              id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, gone int, name varchar(9) NOT NULL DEFAULT 'x' UNIQUE, code text COLLATE "C", size size, tags uuid[],
              price numeric(8,3), twice numeric GENERATED ALWAYS AS (price * 2) STORED, at point, shelf_row int, shelf_place int,
              FOREIGN KEY (shelf_place, shelf_row) REFERENCES "Old shop".shelf ON DELETE SET NULL);
            ALTER TABLE item DROP gone;
            CREATE INDEX by_price ON item (price, lower(name)) INCLUDE (code) WHERE price > 0;
            CREATE INDEX by_code ON item (code NULLS FIRST);
            CREATE VIEW cheap AS SELECT id FROM item;
            CREATE TABLE log (n int) PARTITION BY LIST (n);
            CREATE TABLE log_rest PARTITION OF log DEFAULT
            """);

        var live = await test.Store.Backend.As<SqlStore>()!.ReadSchemaAsync(default);

        Assert.Equal(["Old shop.shelf", "cheap", "item", "log"], live.Tables.Select(t => t.ToString()));
        Assert.True(live.Find("public", "cheap")!.IsView);
        Assert.Equal(["place", "row"], live.Find("Old shop", "shelf")!.Key);
        var item = live.Find("public", "item")!;
        Assert.Equal<ColumnType?>(
            [StoreType.Int64, new(StoreType.Text, 9), StoreType.Text, StoreType.Text, StoreType.Guid, new(StoreType.Decimal, null, 8, 3), StoreType.Decimal, null, StoreType.Int32, StoreType.Int32],
            item.Columns.Select(c => c.Type));
        Assert.True(item.Columns is [{ IsIdentity: true }, { IsNullable: false, SortsOrdinally: false, Default: "'x'::character varying" }, { SortsOrdinally: true }, { Labels: ["small", "big"] }, { IsArray: true }, _, { IsComputed: true }, ..]);
        Assert.True(item.Indexes is [{ Name: "by_code", SortProblem: null }, { Columns: ["price", null], IsPartial: true, SortProblem: not null }, { Columns: ["name"], IsUnique: true, IsConstraint: true }]);
        Assert.True(item.ForeignKeys is [{ Columns: ["shelf_place", "shelf_row"], TargetSchema: "Old shop", TargetColumns: ["place", "row"], OnDelete: "SET NULL" }]);
    }
}
