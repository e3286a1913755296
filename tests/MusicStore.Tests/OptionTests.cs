namespace MusicStore.Tests;

public sealed class OptionTests
{
    [Theory]
    [InlineData("--stor memory", "There is no option --stor.")]
    [InlineData("--stor=mysql:Password=secret", "There is no option --stor.")]
    [InlineData("-s memory", "There is no option -s.")]
    [InlineData("--store:memory --staff a@example.com", "There is no option --store:memory.")]
    [InlineData("--store", "--store needs a value.")]
    [InlineData("--store --urls http://127.0.0.1:0", "--store needs a value.")]
    [InlineData("memory", "Argument 1 belongs to no option.")]
    [InlineData("sqlite:shop.db", "Argument 1 belongs to no option.")]
    [InlineData("postgresql:Host=localhost;Password=secret", "Argument 1 belongs to no option.")]
    [InlineData("--store mysql:User ID=shop;Password=secret", "Argument 3 belongs to no option.")]
    public void What_configuration_would_pass_over_is_refused(string line, string expected)
    {
        var mistake = ShopOptions.FindMistake(line.Split(' '));

        Assert.StartsWith(expected, mistake);
        Assert.DoesNotContain("secret", mistake);
    }

    [Theory]
    [InlineData("--store memory --staff a@example.com --outbox /tmp/mail --public-url=https://shop.example")]
    [InlineData("--urls http://127.0.0.1:0 --environment Production --contentRoot=. --applicationName MusicStore --http_ports 8080")]
    [InlineData("--Logging:LogLevel:Default None Kestrel:AddServerHeader=false")]
    [InlineData("--hostBuilder= --hostBuilder:reloadConfigOnChange=false")]
    [InlineData("--STORE memory /staff a@example.com outbox=mail")]
    public void The_options_of_the_shop_and_of_the_host_are_taken(string line) => Assert.Null(ShopOptions.FindMistake(line.Split(' ')));
}
