using System.CommandLine;
using System.Diagnostics;

namespace Portolan.Tool;

/// <summary>Finds the assembly that holds the user's maps, and builds it if it is given as a project.</summary>
internal static class UserProject
{
    public static Option<string> CreateOption() => new("--project", "-p")
    {
        HelpName = "path",
        Description = "The project with the maps, or its folder, which is built first; or its assembly.",
        DefaultValueFactory = _ => ".",
    };

    /// <summary>Gives what puts the project's maps on a builder.</summary>
    public static async Task<Action<DataStoreBuilder>> LoadAsync(string path, Terminal terminal, CancellationToken cancellationToken) => UserMaps.Load(
        path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) && File.Exists(path)
            ? Path.GetFullPath(path)
            : await terminal.WhileAsync("Building the project", _ => BuildAsync(ProjectFile(path), cancellationToken)),
        terminal.Note);

    private static string ProjectFile(string path) => File.Exists(path) ? path : (Directory.Exists(path) ? Directory.GetFiles(path, "*.csproj") : null) switch
    {
        null => throw new ToolException($"There is nothing at {Path.GetFullPath(path)}. Name a project, its folder or its assembly with --project."),
        [var only] => only,
        var found => throw new ToolException($"{Path.GetFullPath(path)} has {(found.Length == 0 ? "no project" : "several projects")}. Name the one with the maps with --project."),
    };

    private static async Task<string> BuildAsync(string project, CancellationToken cancellationToken)
    {
        // A library does not copy the packages that it uses unless it is told to.
        string[] arguments = ["build", Path.GetFullPath(project), "-t:Build", "-getProperty:TargetPath", "-p:CopyLocalLockFileAssemblies=true", "-nodeReuse:false"];
        using var build = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        await using var stop = cancellationToken.Register(() => build.Kill(entireProcessTree: true));
        var printed = await Task.WhenAll(build.StandardOutput.ReadToEndAsync(cancellationToken), build.StandardError.ReadToEndAsync(cancellationToken));
        await build.WaitForExitAsync(cancellationToken);
        var lines = printed.SelectMany(text => text.Split('\n', StringSplitOptions.TrimEntries)).ToList();
        return (build.ExitCode == 0 ? lines.FindLast(File.Exists) : null) ?? throw new ToolException(
            $"{project} does not build: {lines.Find(line => line.Contains("error ", StringComparison.Ordinal)) ?? "it gives no single assembly. Build it, and name the assembly with --project."}");
    }
}
