using System.Text.RegularExpressions;

namespace Portolan.Tests.Repository;

public sealed partial class LayerTests
{
    // A folder of the core may use those before it.
    private static readonly string[] Order = ["Storage", "Diagnostics", "Memory", "Mapping", "Criteria", "Tracking", "Loading", "Saving", "Querying", "Native", "Copying", "Mappers", "Sessions"];

    [Fact]
    public void The_folders_of_the_core_depend_one_way()
    {
        var uses = Uses().ToList();

        Assert.Contains(uses, use => use is ("Saving", "Tracking", _));
        Assert.All(uses, use => Assert.True(Array.IndexOf(Order, use.To) is >= 0 and var to && to <= Array.IndexOf(Order, use.From), $"{use.File} uses {use.To}."));
    }

    [Fact]
    public void No_stage_above_the_seam_knows_the_in_memory_store() =>
        Assert.Equal(["Mappers", "Memory"], Uses().Where(use => use.To == "Memory").Select(use => use.From).Distinct().Order());

    [Fact]
    public void The_identity_packages_stand_on_the_public_api_alone() =>
        Assert.DoesNotContain(
            new[] { typeof(DataStore), typeof(IUnitOfWork) }.SelectMany(t => t.Assembly.GetCustomAttributesData()).SelectMany(a => a.ConstructorArguments),
            argument => argument.Value is string name && name.StartsWith("Portolan.Identity", StringComparison.Ordinal));

    private static IEnumerable<(string From, string To, string File)> Uses() =>
        from file in Checkout.Files("*.cs")
        let parts = file.Path.Split('/')
        where parts is ["src", "Portolan", _, _, ..]
        from match in Stage().Matches(file.Text)
        where Directory.Exists(Path.Combine(Checkout.Root, "src", "Portolan", match.Groups[1].Value))
        select (parts[2], match.Groups[1].Value, file.Path);

    [GeneratedRegex(@"\bPortolan\.(\w+)")]
    private static partial Regex Stage();
}
