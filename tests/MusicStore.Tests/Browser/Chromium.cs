using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using Portolan.Testing;

namespace MusicStore.Tests.Browser;

/// <summary>The installed Chromium. Set <c>PORTOLAN_SCREENSHOTS</c> to a folder to keep a picture of each page that is checked.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Flags =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Checks the page: no serious finding of axe's, and no sideways scrolling on a phone.</summary>
    public static async Task CheckAsync(IPage page, string name)
    {
        await page.WaitForLoadStateAsync();
        var findings = (await page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] })).Violations.Where(v => v.Impact is "serious" or "critical");
        Assert.Empty(findings.SelectMany(v => v.Nodes, (v, node) => $"{name}: {v.Id} at {node.Html}"));

        foreach (var (width, height) in new[] { (375, 740), (1280, 800) })
        {
            await page.SetViewportSizeAsync(width, height);
            Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{name} is wider than {width} pixels.");
            if (Environment.GetEnvironmentVariable("PORTOLAN_SCREENSHOTS") is { Length: > 0 } folder)
            {
                await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}-{width}.png"), FullPage = true });
            }
        }
    }

    /// <summary>A window with cookies of its own. Whatever it asks of another site, or the pages' own policy blocks, is noted in <paramref name="faults"/>.</summary>
    public async Task<IPage> OpenAsync(string site, List<string> faults, ColorScheme colors = ColorScheme.Light)
    {
        if (_browser is null)
        {
            var path = Programs.Find("chromium", "chromium");
            _playwright = await Playwright.CreateAsync();
            _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = Flags });
        }

        var page = await _browser.NewPageAsync(new() { BaseURL = site, ColorScheme = colors, ViewportSize = new() { Width = 1280, Height = 800 } });
        page.SetDefaultTimeout(45_000);
        page.Request += (_, request) => faults.AddRange(request.Url.StartsWith(site, StringComparison.Ordinal) ? [] : [request.Url]);
        page.Console += (_, message) => faults.AddRange(message.Text.Contains("Content Security Policy") ? [message.Text] : []);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
