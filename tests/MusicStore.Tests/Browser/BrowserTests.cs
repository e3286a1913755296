using Microsoft.Playwright;

namespace MusicStore.Tests.Browser;

public sealed class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private const string Email = "józef@example.com";

    private readonly RunningShop _shop = new();
    private readonly List<string> _faults = [];

    [Fact]
    public async Task A_visitor_browses_registers_and_buys()
    {
        var page = await OpenAsync("/");
        await page.SeeAndCheckAsync("61 albums", "catalogue");
        await page.SubmitAsync("Search", ("Search albums, artists and tracks", "zzz"));
        await page.SeeAndCheckAsync("Nothing on this shelf", "catalogue-empty");
        await page.FollowAsync("Cart");
        await page.SeeAndCheckAsync("Your cart is empty", "cart-empty");
        await page.FollowAsync("Playlists");
        await page.SeeAndCheckAsync("Routes through", "playlists");
        await page.FollowAsync("Late Shift");
        await page.PressAsync("Add");
        await page.SeeAndCheckAsync("In cart", "playlist");
        await page.GotoAsync("/?q=dead+RECKONING");
        await page.FollowAsync("Dead Reckoning");
        await page.SeeAndCheckAsync("1 view", "album");
        await page.PressAsync("Add album");
        await page.SubmitAsync("Apply", ("Coupon", "NOPE"));
        await page.SeeAsync("There is no coupon");
        await Assertions.Expect(page.Field("Coupon")).ToBeFocusedAsync();
        await page.SubmitAsync("Apply", ("Coupon", "welcome10"));
        await page.SeeAndCheckAsync("Coupon WELCOME10", "cart");
        var total = await page.Locator(".sum dd").InnerTextAsync();

        await page.FollowAsync("Check out");
        await page.FollowAsync("Create an account");
        await page.SubmitAsync("Create account", ("Email", Email), ("Password", "short"));
        await page.SeeAndCheckAsync("Create an account", "register");
        await page.SubmitAsync("Create account", ("Password", RunningShop.Password));
        await page.SeeAndCheckAsync("Check your mail", "mailed");
        await page.GotoAsync(_shop.LinkFor(Email));
        await page.SeeAndCheckAsync("Confirm your address", "verify");
        await page.SubmitAsync("Confirm", ("Password", RunningShop.Password));
        await page.SeeAndCheckAsync("Your address is confirmed", "sign-in");
        await page.SignInAsync(Email);
        await page.SubmitAsync("Place order", ("First name", "Test"), ("Last name", "A name that is much too long"), ("Street", "1 Quay"), ("City", "Faro"), ("Country", "Portugal"));
        await page.SeeAndCheckAsync("Check the marked fields", "checkout");
        Assert.Equal("Use at most 20 characters.", await page.NoteOfAsync("Last name"));
        await page.SubmitAsync("Place order", ("Last name", "Listener"));
        await page.SeeAndCheckAsync("Your order is complete", "invoice");

        Assert.Equal(total, await page.Locator(".sum dd").InnerTextAsync());
        Assert.Equal("0", await page.Locator(".badge").InnerTextAsync());
        await page.FollowAsync("Invoices");
        await page.SeeAndCheckAsync(total, "invoices");
        await page.GotoAsync("/office");
        await page.SeeAndCheckAsync("Staff only", "forbidden");
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task A_customer_ends_another_login_and_resets_the_password()
    {
        using var elsewhere = await Visitor.SignedInAsync(_shop, Email);
        var page = await OpenAsync("/account/logins");
        await page.SignInAsync(Email);
        await page.SeeAndCheckAsync("This device", "logins");

        await page.PressAsync("End the login");
        await page.SeeAsync("That login has ended");
        Assert.Equal(System.Net.HttpStatusCode.Unauthorized, await elsewhere.StatusAsync("/invoices"));

        await page.PressAsync("Sign out");
        await page.FollowAsync("Sign in");
        await page.FollowAsync("Forgot your password?");
        await page.SeeAndCheckAsync("We will mail you", "forgot");
        await page.SubmitAsync("Send link", ("Email", Email));
        await page.SeeAsync("Check your mail");
        await page.GotoAsync(_shop.LinkFor(Email));
        await page.SeeAndCheckAsync("Choose a new password", "reset");
        await page.SubmitAsync("Change password", ("New password", "a new tide comes in tonight"));
        await page.SeeAsync("Your password is changed");
        await page.GotoAsync(_shop.LinkFor(Email));
        await page.SeeAndCheckAsync("This link is used or too old", "link-spent");
        await page.FollowAsync("Sign in");
        await page.SignInAsync(Email);
        await page.SeeAsync("password is wrong");
        await page.SignInAsync(Email, "a new tide comes in tonight");
        await page.FollowAsync("Account");
        await page.SeeAndCheckAsync("No invoices yet", "invoices-empty");
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task Staff_report_edit_collide_and_write_to_customers()
    {
        using var colleague = await Visitor.SignedInAsync(_shop, RunningShop.Staff);
        await colleague.AddAlbumAsync(1);
        await colleague.OrderAsync();
        var page = await OpenAsync("/office");
        await page.SignInAsync(RunningShop.Staff);
        await page.SeeAndCheckAsync("Revenue by month", "office-sales");
        var download = await page.RunAndWaitForDownloadAsync(() => page.FollowAsync("Export all as CSV"));
        Assert.Equal(242, (await File.ReadAllLinesAsync(await download.PathAsync())).Length);

        await page.FollowAsync("Catalogue");
        await page.SeeAndCheckAsync("61 albums", "office-albums");
        await page.FollowAsync("Edit Breakwater");
        await page.SubmitAsync("Save album", ("Title", ""), ("Price of track 2", "-1"), ("Name of track 3", "Kept"));
        await page.SeeAndCheckAsync("Check the marked fields", "office-edit");
        Assert.Equal(("Fill this in.", "Use a price from 0.01 to 99.99."), (await page.NoteOfAsync("Title"), await page.NoteOfAsync("Price of track 2")));

        var rival = await OpenAsync(page.Url);
        await rival.SignInAsync(RunningShop.Staff);
        await rival.SubmitAsync("Save album", ("Title", "Breakwater (Remastered)"));
        await rival.SeeAsync("The album is saved");
        await page.SubmitAsync("Save album", ("Title", "Breakwater (Live)"), ("Price of track 2", "1.49"));
        await page.SeeAndCheckAsync("Breakwater (Remastered)", "office-conflict");
        await page.PressAsync("Replace with mine");
        await page.FollowAsync("View in shop");
        await page.SeeAsync("Breakwater (Live)");
        await page.SeeAsync("Kept");

        await page.GotoAsync("/office/messages");
        await page.Field("Country").SelectOptionAsync("Portugal");
        await page.SubmitAsync("Send message", ("Subject", "New this week"), ("Message", "Breakwater is back, recorded live.\nHear it <today>."));
        await page.SeeAndCheckAsync("customers in Portugal", "office-messages");
        await page.GotoAsync("/messages");
        await page.SeeAndCheckAsync("Hear it <today>.", "messages");
        await page.GotoAsync("/_portolan");
        await page.SeeAndCheckAsync("GET /messages", "statements");
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task An_album_goes_into_the_cart_by_keyboard_in_the_dark_theme()
    {
        var page = await OpenAsync("/", ColorScheme.Dark);
        await page.SeeAndCheckAsync("61 albums", "dark-catalogue");

        await KeysAsync("Tab", "Enter", "Tab");
        await page.Keyboard.TypeAsync("Tide Tables");
        await KeysAsync("Enter");
        await page.SeeAsync("1 album");
        await TabToAsync("Tide Tables");
        await page.SeeAndCheckAsync("More by", "dark-album");
        await TabToAsync("Add album");

        await page.SeeAndCheckAsync("Subtotal", "dark-cart");
        Assert.NotEqual("0", await page.Locator(".badge").InnerTextAsync());

        async Task KeysAsync(params string[] keys)
        {
            foreach (var key in keys)
            {
                await page.Keyboard.PressAsync(key);
            }
        }

        async Task TabToAsync(string text)
        {
            for (var presses = 0; !await page.EvaluateAsync<bool>("text => document.activeElement.innerText.startsWith(text)", text); presses++)
            {
                Assert.True(presses < 40, $"Tab never reaches {text}.");
                await KeysAsync("Tab");
            }

            await KeysAsync("Enter");
        }
    }

    public ValueTask DisposeAsync() => _shop.DisposeAsync();

    private async Task<IPage> OpenAsync(string url, ColorScheme colors = ColorScheme.Light)
    {
        var page = await chromium.OpenAsync(_shop.Url, _faults, colors);
        await page.GotoAsync(url);
        return page;
    }
}
