using System.Diagnostics;

namespace Portolan.Tool.Tests;

/// <summary>The whole way, as a user goes it. It packs the product and builds a project, so only a long run has time for it.</summary>
public sealed class PackageTests
{
    private const string Program = """
        using Portolan;

        var builder = new DataStoreBuilder();
        await using var source = (args[0] switch { "sqlite" => builder.UseSqlite(args[1]), "postgresql" => builder.UsePostgreSql(args[1]), _ => builder.UseMySql(args[1]) }).MapAll().Build();
        await using var target = new DataStoreBuilder().UseMemory().MapAll().Build();
        (await source.Schema.CheckAsync()).ThrowIfFaulty();
        Console.Write(await source.CopyToAsync(target));
        """;

    private const string Project = """
        <Project Sdk="Microsoft.NET.Sdk.Web">
          <PropertyGroup>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            <Nullable>enable</Nullable>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            <NoWarn>NU1603;NU1900;NU1905</NoWarn>
            <RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources>
            <RestorePackagesPath>../packages</RestorePackagesPath>
          </PropertyGroup>
          <ItemGroup>
            <PackageReference Include="Portolan.MySql" Version="VERSION" />
            <PackageReference Include="Portolan.PostgreSql" Version="VERSION" />
            <PackageReference Include="Portolan.Sqlite" Version="VERSION" />
          </ItemGroup>
        </Project>
        """;

    [Fact]
    public async Task The_installed_tool_scaffolds_Chinook_into_a_project_that_builds_fits_and_copies()
    {
        Assert.SkipUnless(TestRun.IsLong, "Set PORTOLAN_LONG_RUN=1 to pack and install the tool.");
        using var folder = new TempFolder();
        var (version, feed, app) = (typeof(Map).Assembly.GetName().Version!.ToString(3), folder.File("feed"), Directory.CreateDirectory(folder.File("app")).FullName);
        foreach (var name in new[] { "Tool", "Abstractions", "", "Sql", "Sqlite", "PostgreSql", "MySql" })
        {
            await RunAsync(Repository(), "dotnet", "pack", $"src/Portolan.{name}".TrimEnd('.'), "-o", feed, "-nodeReuse:false", "-p:RunAnalyzers=false", name == "Tool" ? "--nologo" : "--no-build");
        }

        await RunAsync(folder.Path, "dotnet", "tool", "install", "Portolan.Tool", "--version", version, "--source", feed, "--tool-path", folder.File("tools"));
        await File.WriteAllTextAsync(Path.Combine(app, "App.csproj"), Project.Replace("VERSION", version, StringComparison.Ordinal), TestContext.Current.CancellationToken);
        await File.WriteAllTextAsync(Path.Combine(app, "Program.cs"), Program, TestContext.Current.CancellationToken);

        foreach (var store in Stores.Chosen(Stores.Sql))
        {
            await using var chinook = await Run.ChinookAsync(store);
            await RunAsync(app, folder.File("tools/portolan"), "scaffold", "--store", Run.Address(store, chinook), "--output", "Domain", "--namespace", "Shop", "--force");
            await RunAsync(app, folder.File("tools/portolan"), "check", "--store", Run.Address(store, chinook));

            Assert.Equal("15607", await RunAsync(app, "dotnet", "bin/Debug/net10.0/App.dll", store, chinook.ConnectionString));
        }
    }

    private static string Repository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Portolan.slnx")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }

    private static async Task<string> RunAsync(string folder, string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true })!;
        var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{program} {string.Join(' ', arguments)}\n{string.Concat(printed)}");
        return printed[0];
    }
}
