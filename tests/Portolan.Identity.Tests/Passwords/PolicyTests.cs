namespace Portolan.Identity.Tests.Passwords;

public sealed class PolicyTests
{
    [Theory]
    [InlineData("correct horse battery staple")]
    [InlineData("onlylowercaseletters")]
    [InlineData("my password is a long sentence")]
    [InlineData("830194752268410937")]
    [InlineData("!@#%^&*(){}[]<>?1")]
    [InlineData("пароль из нескольких слов")]
    [InlineData("😀😃😄😁😆😅🤣😂🙂🙃😉😊😇🥰😍")]
    public async Task A_long_password_needs_no_mix_of_characters(string password) =>
        Assert.Null(await new NistPasswordPolicy().CheckAsync(password, "ada.lovelace@example.com", default));

    [Theory]
    [InlineData("Tr0ub4dor&3xyz", "at least 15")]
    [InlineData("😀😃😄😁😆😅🤣😂", "at least 15")]
    [InlineData("passwordpassword", "common")]
    [InlineData("Password123456789!", "common")]
    [InlineData("Administrator2030", "common")]
    [InlineData("aaaaaaaaaaaaaaaaaaaa", "pattern")]
    [InlineData("                ", "pattern")]
    [InlineData("abc123abc123abc123", "pattern")]
    [InlineData("1234567890123456", "pattern")]
    [InlineData("qwertyuiopasdfghjkl", "pattern")]
    [InlineData("zyxwvutsrq0987654", "pattern")]
    [InlineData("1qaz2wsx3edc4rfv", "pattern")]
    [InlineData("Ada.Lovelace@example.com", "address")]
    [InlineData("adalovelace1815!", "address")]
    [InlineData("Music Store 2030!", "common")]
    public async Task A_short_or_expected_password_is_refused_with_the_reason(string password, string reason) =>
        Assert.Contains(reason, await new NistPasswordPolicy(blocklist: ["music store"]).CheckAsync(password, "ada.lovelace@example.com", default));

    [Fact]
    public async Task The_policy_can_be_replaced_and_holds_wherever_a_password_is_chosen()
    {
        await using var rig = await Rig.StartAsync(configure: s => s.PasswordPolicy = new NoCats());
        var id = await rig.EnrolAsync(password: "dog");
        var token = await rig.ResetTokenAsync();

        Assert.Equal("No cats.", (await rig.Registration.RegisterAsync("bob", "cat").Is(Rejected)).Reason);
        await rig.Identification.ChangePasswordAsync(id, "dog", "cat").Is(Rejected);
        await rig.Recovery.ResetPasswordAsync(token, "cat").Is(Rejected);
        await rig.Recovery.ResetPasswordAsync(token, "owl").Is(Success);
    }

    private sealed class NoCats : IPasswordPolicy
    {
        public ValueTask<string?> CheckAsync(string password, string identifier, CancellationToken cancellationToken) => new(password == "cat" ? "No cats." : null);
    }
}
