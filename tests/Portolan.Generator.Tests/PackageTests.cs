using System.Diagnostics;
using Portolan.Testing;

namespace Portolan.Generator.Tests;

public sealed class PackageTests
{
    [Fact]
    public async Task A_project_that_references_only_the_sqlite_package_gets_the_generator_the_analyzer_and_the_build_props()
    {
        Assert.SkipUnless(TestRun.IsLong, "It packs and builds for about a minute. Set PORTOLAN_LONG_RUN=1.");
        using var folder = new TempFolder();

        // A version of its own, so that no cache of packages can answer in its place.
        var version = $"0.0.0-test{Guid.NewGuid():N}";
        foreach (var project in new[] { "Portolan.Abstractions", "Portolan", "Portolan.Sql", "Portolan.Sqlite" })
        {
            await DotnetAsync(Repository(), 0, "pack", $"src/{project}", "-o", folder.File("feed"), $"-p:PackageVersion={version}", "-p:RunAnalyzers=false");
        }

        Write(folder, "Domain/Domain.csproj", Project(""));
        Write(folder, "Domain/Note.cs", "public sealed class Note(string text) { public int Id { get; private set; } public string Read() => text; }");
        Write(folder, "App/App.csproj", Project($"""
            <PropertyGroup><OutputType>Exe</OutputType><RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources><RestorePackagesPath>../packages</RestorePackagesPath></PropertyGroup>
            <ItemGroup><PackageReference Include="Portolan.Sqlite" Version="{version}" /><ProjectReference Include="../Domain/Domain.csproj" /></ItemGroup>
            """));
        Write(folder, "App/Program.cs", """
            using Portolan;
            await using var store = new DataStoreBuilder().UseSqlite("Data Source=notes.db").MapAll().Build();
            await store.Schema.CreateAsync();
            await using var session = store.OpenSession();
            session.Add(new Note("kept in a private field"));
            await session.SaveAsync();
            session.Clear();
            Console.WriteLine((await session.GetAsync<Note>(1)).Read());
            sealed partial class NoteMap : Map<Note>;
            """);
        Assert.Contains("kept in a private field", await DotnetAsync(folder.File("App"), 0, "run"));

        Write(folder, "App/Wrong.cs", """class Wrong() : Portolan.Spec<Note>(n => n.Read() == "");""");
        Assert.Contains("error PORT004", await DotnetAsync(folder.File("App"), 1, "build", "--no-restore"));
    }

    private static string Project(string more) =>
        $"""<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework><Nullable>enable</Nullable><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>{more}</Project>""";

    private static void Write(TempFolder folder, string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder.File(name))!);
        File.WriteAllText(folder.File(name), text);
    }

    private static string Repository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Portolan.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests do not run inside the repository.");
        }

        return folder.FullName;
    }

    private static async Task<string> DotnetAsync(string folder, int exitCode, params string[] arguments)
    {
        // Build nodes that outlive the command would hold its output open.
        var start = new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using var process = Process.Start(start)!;
        var output = string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == exitCode, output);
        return output;
    }
}
