using System.CommandLine;

namespace Portolan.Tool;

/// <summary><c>portolan diagram</c>.</summary>
internal static class DiagramCommand
{
    public static Command Create(Terminal terminal)
    {
        var store = StoreAddress.CreateOption();
        Command command = new("diagram", "Prints the database's tables and foreign keys as a Mermaid diagram.") { store };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            await using var opened = StoreAddress.Parse(parsed.GetValue(store), terminal).Open();
            var schema = await terminal.WhileAsync("Reading the schema", _ => UserSchema.ReadAsync(opened, cancellationToken));
            if (schema.Tables.Count == 0)
            {
                terminal.Note("The database has no tables. Check that the store names the right one.");
            }

            terminal.Output.Write(Mermaid.Draw(schema));
        });
        return command;
    }
}
