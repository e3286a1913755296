using Microsoft.Playwright;

namespace MusicStore.Tests.Browser;

/// <summary>What a person does, by the names that a screen reader would speak.</summary>
internal static class Steps
{
    public static Task FollowAsync(this IPage page, string link) => page.GetByRole(AriaRole.Link, new() { Name = link }).First.ClickAsync();

    public static Task PressAsync(this IPage page, string button) => page.GetByRole(AriaRole.Button, new() { Name = button }).First.ClickAsync();

    public static Task SeeAsync(this IPage page, string text) => page.Locator("main").GetByText(text).Filter(new() { Visible = true }).First.WaitForAsync();

    public static async Task SeeAndCheckAsync(this IPage page, string text, string name)
    {
        await page.SeeAsync(text);
        await Chromium.CheckAsync(page, name);
    }

    public static ILocator Field(this IPage page, string label) => page.GetByLabel(label, new() { Exact = true });

    public static async Task SubmitAsync(this IPage page, string button, params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
        {
            await page.Field(label).FillAsync(text);
        }

        await page.PressAsync(button);
    }

    public static Task SignInAsync(this IPage page, string email, string password = RunningShop.Password) =>
        page.SubmitAsync("Sign in", ("Email", email), ("Password", password));

    /// <summary>The note that a field points screen readers to.</summary>
    public static async Task<string> NoteOfAsync(this IPage page, string label) =>
        await page.Locator($"#{await page.Field(label).GetAttributeAsync("aria-describedby")}").InnerTextAsync();
}
