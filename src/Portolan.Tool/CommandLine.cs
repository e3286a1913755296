using System.CommandLine;
using System.CommandLine.Parsing;
using System.Data.Common;
using System.Text.RegularExpressions;

namespace Portolan.Tool;

/// <summary>Runs a command, and turns whatever goes wrong into one line and an exit code.</summary>
internal static partial class CommandLine
{
    public const int Failed = 1;
    public const int Misused = 2;
    private const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        Command root = new("portolan", "Starts from an existing database, and changes a schema without losing data.")
        {
            new System.CommandLine.Help.HelpOption(), new VersionOption(),
            ScaffoldCommand.Create(terminal), MigrationCommands.Create(terminal), CheckCommand.Create(terminal), DiagramCommand.Create(terminal),
        };

        // A password may start with @, which would otherwise name a file of arguments.
        var parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            return Fail($"{Misuse(parsed)} See '{Path(parsed.CommandResult)} --help'.", Misused);
        }

        try
        {
            return await parsed.InvokeAsync(new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false }, cancellationToken);
        }
        catch (OperationCanceledException)
        {
            return Fail("Stopped.", Interrupted);
        }
        catch (MigrationException error) when (error.GetBaseException() is DbException cause)
        {
            // A library's error leaves the server's words inside, where nobody at a terminal could read them.
            return Fail(error.Message.Contains(cause.Message, StringComparison.Ordinal) ? error.Message : $"{error.Message} The server said: {cause.Message}", Failed);
        }
        catch (Exception error)
        {
            return Fail(error is ToolException or PortolanException or IOException or UnauthorizedAccessException ? error.Message : $"{error.GetType().Name}: {error.Message}", Failed);
        }

        int Fail(string message, int code)
        {
            terminal.Error.WriteLine($"error: {Breaks().Replace(Password().Replace(message, "$1***"), " ")}");
            return code;
        }
    }

    // A stray word may be a piece of a connection string that lost its quotes, so only what looks like an option or a command is quoted.
    private static string Misuse(ParseResult parsed) => parsed.UnmatchedTokens switch
    {
        [] => parsed.Errors[0].Message,
        [var word, ..] when PlainWord().IsMatch(word) && !parsed.Tokens.Any(t => t.Value.Contains('=', StringComparison.Ordinal) && !word.StartsWith("--", StringComparison.Ordinal)) =>
            $"'{word}' is not known here.",
        _ => "An argument is not known here. Put a store after --store, and in quotes.",
    };

    private static string Path(SymbolResult? result) => result is CommandResult command ? $"{Path(command.Parent)} {command.Command.Name}".Trim() : "";

    [GeneratedRegex(@"\b((?:password|pwd)\s*=\s*)(?:""[^""]*""|'[^']*'|[^;]*)", RegexOptions.IgnoreCase)]
    private static partial Regex Password();

    [GeneratedRegex(@"\s*[\r\n]+\s*")]
    private static partial Regex Breaks();

    [GeneratedRegex("^-{0,2}[A-Za-z][A-Za-z-]*$")]
    private static partial Regex PlainWord();
}
