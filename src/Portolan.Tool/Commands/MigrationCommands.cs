using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Humanizer;

namespace Portolan.Tool;

/// <summary><c>portolan migrations</c> and the commands under it.</summary>
internal sealed class MigrationCommands(Terminal terminal)
{
    private readonly Option<string> _store = StoreAddress.CreateOption();
    private readonly Option<string> _folder = new("--folder", "-f") { HelpName = "folder", Description = "Where the migrations are.", DefaultValueFactory = _ => "Migrations" };

    public static Command Create(Terminal terminal)
    {
        var commands = new MigrationCommands(terminal);
        return new("migrations", "Writes, lists and applies numbered SQL files.") { commands.Add(), commands.List(), commands.Apply(), commands.Script() };
    }

    private static Option<Dictionary<string, string>> Pairs(string name, string form, string description) => new(name)
    {
        HelpName = form,
        Description = $"{description} May be repeated.",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result => Split(result, $"Write {name} as {form}, once for each name."),
    };

    private static Dictionary<string, string> Split(ArgumentResult result, string fix)
    {
        Dictionary<string, string> pairs = [];
        if (!result.Tokens.All(token => token.Value.Split('=', 2) is [[_, ..] key, [_, ..] value] && pairs.TryAdd(key, value)))
        {
            result.AddError(fix);
        }

        return pairs;
    }

    private Command Add()
    {
        Argument<string> name = new("name") { Description = "What the migration does, such as add_notes." };
        var (project, renames, values) = (
            UserProject.CreateOption(),
            Pairs("--rename", "Old=New", "A table or Table.Column that is renamed, and its new name."),
            Pairs("--value", "Table.Column=SQL", "What existing rows get in a column that becomes required."));
        Option<bool> consent = new("--allow-data-loss") { Description = "Lets it drop tables and columns, and narrow types." };
        Command command = new("add", "Writes the next migration, from the difference between the maps and the earlier ones.") { name, _store, project, _folder, renames, values, consent };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            var options = new MigrationOptions { AllowDataLoss = parsed.GetValue(consent) };
            parsed.GetValue(renames)?.ToList().ForEach(options.Renames.Add);
            parsed.GetValue(values)?.ToList().ForEach(options.Values.Add);
            var address = Address(parsed);
            await using var store = address.Open(await UserProject.LoadAsync(parsed.GetValue(project)!, terminal, cancellationToken), mayCreate: true);
            try
            {
                if (await store.Schema.AddMigrationAsync(parsed.GetValue(_folder)!, parsed.GetValue(name)!, options, cancellationToken) is { } path)
                {
                    terminal.Output.WriteLine(path);
                }
                else
                {
                    terminal.Note("The maps do not differ from the migrations, so nothing was written.");
                }
            }
            catch (MigrationException error)
            {
                // The library names its options as code does.
                throw new ToolException(error.Message
                    .Replace("(Renames or AllowDataLoss)", $"({renames.Name} or {consent.Name})", StringComparison.Ordinal)
                    .Replace("(Values)", $"({values.Name})", StringComparison.Ordinal));
            }
        });
        return command;
    }

    private Command List()
    {
        Command command = new("list", "Shows where each migration stands in the database. An edited, missing or stopped one fails the command.") { _store, _folder };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            await using var store = Address(parsed).Open();
            var all = await store.Schema.ListMigrationsAsync(Files(parsed), cancellationToken);
            foreach (var status in all)
            {
                var time = status.AppliedAt?.ToString("u", CultureInfo.InvariantCulture);
                terminal.Output.WriteLine($"{status.State.ToString().ToLowerInvariant(),-7}  {time,-20}  {status.Name}");
            }

            if (all.FirstOrDefault(s => s.State is not (MigrationState.Applied or MigrationState.Pending)) is { } wrong)
            {
                throw new ToolException(wrong.State == MigrationState.Stopped
                    ? $"{wrong.Name} stopped part of the way. Mend the cause, and apply again to go on from there."
                    : $"{wrong.Name} is not as it was when it was applied. Restore the file.");
            }
        });
        return command;
    }

    private Command Apply()
    {
        Option<int?> baseline = new("--baseline") { HelpName = "number", Description = "Runs nothing, and records the migrations up to this number as applied. For a database that has their tables." };
        Command command = new("apply", "Applies the pending migrations, in order. Several processes may run it at once.") { _store, _folder, baseline };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            var (files, through) = (Files(parsed), parsed.GetValue(baseline));
            await using var store = Address(parsed).Open(mayCreate: through is null);
            var done = await terminal.WhileAsync("Waiting for the database", progress => through is { } last
                ? store.Schema.BaselineAsync(files, last, cancellationToken)
                : store.Schema.MigrateAsync(files, new Announcer(progress), cancellationToken));
            done.ToList().ForEach(migration => terminal.Output.WriteLine(migration.Name));
            terminal.Note($"{(through is null ? "Applied" : "Recorded")} {"migration".ToQuantity(done.Count)}.");
        });
        return command;
    }

    private Command Script()
    {
        Option<int> after = new("--after") { HelpName = "number", Description = "Leaves out the migrations up to this number." };
        Command command = new("script", "Prints one script, for the server's own shell, that applies and records the migrations.") { _store, _folder, after };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            await using var store = Address(parsed).Open(mayCreate: true);
            terminal.Output.Write(await store.Schema.ScriptMigrationsAsync(Files(parsed), parsed.GetValue(after), cancellationToken));
        });
        return command;
    }

    private StoreAddress Address(ParseResult parsed) => StoreAddress.Parse(parsed.GetValue(_store), terminal);

    private MigrationSet Files(ParseResult parsed) => MigrationSet.FromFolder(parsed.GetValue(_folder)!);

    private sealed class Announcer(Action<string> progress) : IProgress<Migration>
    {
        public void Report(Migration value) => progress($"Applying {value.Name}");
    }
}
