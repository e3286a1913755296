using CsCheck;

namespace Portolan.Conformance.Tests.QueryStrings;

public sealed class RefusalTests
{
    [Theory]
    [InlineData("secret=hidden", "secret", "id, name, price")]
    [InlineData("Name=Alpha", "Name", "id, name, price")]
    [InlineData("a%0D%0Ab=1", "a??b", "is unknown")]
    [InlineData("sort=secret", "sort", "id, name, price")]
    [InlineData("sort=name,-name", "sort", "each once")]
    [InlineData("sort=", "sort", "id, name, price")]
    [InlineData("sort=id&sort=name", "sort", "once")]
    [InlineData("fields=id,secret", "fields", "id, name, price")]
    [InlineData("fields=-id", "fields", "id, name, price")]
    [InlineData("id=abc", "id", "a whole number")]
    [InlineData("id=1.5", "id", "a whole number")]
    [InlineData("id=2147483648", "id", "to 2147483647")]
    [InlineData("id=in:1,,2", "id", "a whole number")]
    [InlineData("id=between:1", "id", "eq, ne, gt, gte, lt, lte, in, null")]
    [InlineData("id=like:1", "id", "no operator like")]
    [InlineData("price=0,99", "price", "such as 0.99")]
    [InlineData("price=0.990000000000000000000000000001", "price", "28 digits")]
    [InlineData("rating=NaN", "rating", "a number")]
    [InlineData("mood=1", "mood", "one of Calm, Loud")]
    [InlineData("live=gt:false", "live", "eq, ne, in, null")]
    [InlineData("released=03/04/2024", "released", "2025-01-31")]
    [InlineData("composer=null:maybe", "composer", "null:true or null:false")]
    [InlineData("name=a%00b", "name", "NUL")]
    [InlineData("page=0", "page", "from 1 to")]
    [InlineData("page=2147483647", "page", "from 1 to 21474836")]
    [InlineData("size=101", "size", "from 1 to 100")]
    [InlineData("size=-1", "size", "from 1 to 100")]
    [InlineData("page=2&after=x", "after", "\"page\"")]
    public void An_error_names_the_parameter_and_what_is_allowed(string query, string parameter, string allowed)
    {
        var error = Assert.Throws<QueryException>(() => new SongFields().Parse(query));

        Assert.Equal(parameter, error.Parameter);
        Assert.Contains($"\"{parameter}\"", error.Message);
        Assert.Contains(allowed, error.Message);
    }

    [Theory]
    [InlineData("id=1&id=2", "&id=3", "At most 2 are")]
    [InlineData("id=in:1,2,3", ",4", "At most 3 values")]
    [InlineData("size=5", "0", "from 1 to 5")]
    public void A_limit_can_be_reached_but_not_passed(string atLimit, string more, string message)
    {
        var fields = new SongFields { MaxTerms = 2, MaxListLength = 3, MaxPageSize = 5 };

        Assert.Equal(5, fields.Parse(atLimit).Size);
        Assert.Contains(message, Assert.Throws<QueryException>(() => fields.Parse(atLimit + more)).Message);
    }

    [Fact]
    public void A_query_string_may_be_8192_characters_long()
    {
        var fields = new SongFields();
        var longest = "id=1&name=".PadRight(8192, 'x');

        Assert.Equal(1, fields.Parse(longest).Page);
        Assert.Equal("name", Assert.Throws<QueryException>(() => fields.Parse(longest + "x")).Parameter);
        Assert.Contains("8192", Assert.Throws<QueryException>(() => fields.Parse(new string('&', 1_000_000))).Message);
    }

    [Fact]
    public void Arbitrary_text_meets_only_our_own_short_errors()
    {
        var fields = new SongFields();

        var errors = ArbitraryText.Samples(Gen.OneOf(Gen.String, ArbitraryText.QueryStrings), TestRun.IsLong ? 1_000_000 : 10_000)
            .Select(query => Record.Exception(() => fields.Parse(query))).OfType<Exception>().ToList();

        Assert.NotEmpty(errors);
        Assert.All(errors, error =>
        {
            Assert.NotNull(Assert.IsType<QueryException>(error).Parameter);
            Assert.True(error.Message.Length < 400 && !error.Message.Any(char.IsControl), error.Message);
        });
    }

    [Fact]
    public void A_mistake_in_the_allow_list_is_refused_when_it_is_made()
    {
        Assert.Contains("is taken", Assert.Throws<ArgumentException>(() => new Named("id")).Message);
        Assert.Contains("is taken", Assert.Throws<ArgumentException>(() => new Named("sort")).Message);
        Assert.Contains("cannot name", Assert.Throws<ArgumentException>(() => new Named("-a,b")).Message);
        Assert.Contains("cannot spell", Assert.Throws<ArgumentException>(() => new Named("label")).Message);
    }

    private sealed class Named : QueryFields<Song>
    {
        public Named(string name)
        {
            Add("id", s => s.Id);
            Add(name, s => s.Label);
        }
    }
}
