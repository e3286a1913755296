using System.Text.RegularExpressions;

namespace Portolan.Tests.Repository;

/// <summary>A page shows the lines between <c>// doc: name</c> and <c>// end</c> in a block under <c>&lt;!-- doc: name --&gt;</c>.</summary>
public sealed partial class ManualTests
{
    [Fact]
    public void Every_example_is_code_that_is_compiled_and_run()
    {
        var code = Checkout.Files("*.cs").SelectMany(file => Marked().Matches(file.Text)).ToLookup(m => m.Groups["name"].Value, m => Outdent(m.Groups["code"].Value));
        var blocks = Checkout.Files("*.md").SelectMany(page => Block().Matches(page.Text), (page, block) => (page.Path, Name: block.Groups["name"].Value, Code: block.Groups["code"].Value)).ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Equal($"{block.Path}: {block.Name}\n{string.Join("\n\n", code[block.Name])}\n", $"{block.Path}: {block.Name}\n{block.Code}"));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_readme_lists_every_page()
    {
        var links = Checkout.Files("*.md")
            .SelectMany(page => Link().Matches(page.Text), (page, link) => (Page: page.Path, Target: Path.GetFullPath(Path.Combine(Checkout.Root, page.Path, "..", link.Groups[1].Value))))
            .ToList();

        Assert.All(links, link => Assert.True(Path.Exists(link.Target), $"{link.Page} links to {link.Target}."));
        Assert.Empty(Directory.GetFiles(Path.GetFullPath(Path.Combine(Checkout.Root, "docs")), "*.md").Except(links.Where(l => l.Page == "README.md").Select(l => l.Target)));
    }

    private static string Outdent(string code)
    {
        var lines = code.Trim('\n').Split('\n');
        var indent = lines.Where(line => line.Length > 0).Min(line => line.Length - line.TrimStart().Length);
        return string.Join('\n', lines.Select(line => line.Length == 0 ? line : line[indent..]));
    }

    [GeneratedRegex(@"^ *// doc: (?<name>\S+)\n(?<code>.*?)^ *// end$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Marked();

    [GeneratedRegex(@"^(<!-- doc: (?<name>\S+) -->\n)?```(csharp|cs)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#\s]+)")]
    private static partial Regex Link();
}
