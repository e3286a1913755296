namespace Portolan.Conformance.Tests.Queries;

[Collection(nameof(Shops))]
public sealed class PreparedQueryTests(Shops shops)
{
    private static readonly PreparedQuery<Search, int, string> Names = PreparedQuery.Create((Query<Article> articles, Search search, int count) => articles
        .Where(a => (search.Text == null || a.Name.Contains(search.Text)) && search.Colours.Contains(a.Colour)).OrderBy(a => a.Price).Take(count).Select(a => a.Name));

    [Theory, EveryStore]
    public async Task One_declaration_serves_every_store_and_argument(string store)
    {
        await using var session = await shops.OpenAsync(store);

        Assert.Equal(["Egg", "Bell"], await Names.For(session, new(null, [Colour.Amber, Colour.Blue]), 2).ToListAsync());
        Assert.Equal(["drill_bit", "anvil"], await Names.For(session, new("il", [Colour.Blue]), 9).ToListAsync());
        Assert.Equal(1, await Names.For(session, new("il", [Colour.Blue]), 9).CountAsync(name => name.Length > 5));
        await Assert.ThrowsAsync<QueryException>(() => Names.For(session, new(null, []), -1).ToListAsync());
    }

    [Fact]
    public void A_definition_that_is_no_chain_of_steps_is_refused()
    {
        Assert.Throws<QueryException>(() => PreparedQuery.Create((Query<Article> articles, bool all) => all ? articles : articles.Take(1)));
        Assert.Throws<QueryException>(() => PreparedQuery.Create((Query<Article> articles, string filter) => articles.IgnoreFilter(filter)));
    }

    private sealed record Search(string? Text, Colour[] Colours);
}
