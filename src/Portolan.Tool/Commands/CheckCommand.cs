using System.CommandLine;
using Humanizer;

namespace Portolan.Tool;

/// <summary><c>portolan check</c>.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var (store, project) = (StoreAddress.CreateOption(), UserProject.CreateOption());
        Command command = new("check", "Lists the differences between a project's maps and the database. Faults fail the command, and advice does not.") { store, project };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            var address = StoreAddress.Parse(parsed.GetValue(store), terminal);
            await using var opened = address.Open(await UserProject.LoadAsync(parsed.GetValue(project)!, terminal, cancellationToken));
            var report = await terminal.WhileAsync("Reading the schema", _ => opened.Schema.CheckAsync(cancellationToken));
            terminal.Output.WriteLine(report);
            if (report.Faults.Count > 0)
            {
                throw new ToolException($"The database does not fit the maps: it has {"fault".ToQuantity(report.Faults.Count)}.");
            }
        });
        return command;
    }
}
