using System.CommandLine;

namespace Portolan.Tool;

/// <summary><c>portolan scaffold</c>.</summary>
internal static class ScaffoldCommand
{
    public static Command Create(Terminal terminal)
    {
        var store = StoreAddress.CreateOption();
        Option<string> output = new("--output", "-o") { HelpName = "folder", Description = "Where the classes go. The maps go into its folder Maps.", Required = true };
        Option<string> space = new("--namespace", "-n") { HelpName = "name", Description = "The namespace of the code.", Required = true };
        Option<bool> force = new("--force") { Description = "Overwrites files that are there." };
        output.Validators.Add(result =>
        {
            if (result.Tokens is [var given] && File.Exists(given.Value))
            {
                result.AddError("--output names a file. Name a folder, since each class gets a file of its own.");
            }
        });
        space.Validators.Add(result =>
        {
            if (result.Tokens is [var given] && !Names.IsNamespace(given.Value))
            {
                result.AddError("The namespace is not a C# name. Write one such as Shop.Domain.");
            }
        });

        Command command = new("scaffold", "Writes plain classes, and their maps, for the tables of a database.") { store, output, space, force };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            var address = StoreAddress.Parse(parsed.GetValue(store), terminal);
            await using var opened = address.Open();
            var plan = await terminal.WhileAsync("Reading the schema", async progress =>
            {
                var schema = await UserSchema.ReadAsync(opened, cancellationToken);
                return new Scaffold(schema, await Survey.RunAsync(opened, address.Kind, schema, progress, cancellationToken));
            });
            plan.Notes.ForEach(terminal.Note);
            if (plan.Classes.Count == 0)
            {
                throw new ToolException("The database has no table that can be mapped. Check that the store names the right one.");
            }

            var folder = parsed.GetRequiredValue(output);
            Write([.. CodeFiles.Of(plan, parsed.GetRequiredValue(space)).Select(file => (Path.Combine(folder, file.Path), file.Text))], parsed.GetValue(force), terminal);
        });
        return command;
    }

    private static void Write(List<(string Path, string Text)> files, bool overwrite, Terminal terminal)
    {
        if (!overwrite && files.FindAll(file => Path.Exists(file.Path)) is [var first, .. var others])
        {
            throw new ToolException(
                $"{first.Path} {(others.Count == 0 ? "is" : $"and {others.Count} more files are")} there already, so nothing was written. Choose another --output, or overwrite with --force.");
        }

        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var writer = new StreamWriter(new FileStream(path, overwrite ? FileMode.Create : FileMode.CreateNew));
            writer.Write(text);
            terminal.Output.WriteLine(path);
        }
    }
}
