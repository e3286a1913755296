using Spectre.Console;

namespace Portolan.Tool;

/// <summary>Where the tool reads and writes. Results go to <paramref name="Output"/>, and all else to <paramref name="Error"/>, so a pipe gets results alone.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, Func<string, string?> Variable, bool IsInteractive = false)
{
    public static Terminal OfProcess() => new(Console.Out, Console.Error, Environment.GetEnvironmentVariable, !Console.IsErrorRedirected && !Console.IsOutputRedirected);

    /// <summary>Does work that may take long. A person sees a spinner, whose words the work can change.</summary>
    public Task<T> WhileAsync<T>(string activity, Func<Action<string>, Task<T>> work) => !IsInteractive
        ? work(_ => { })
        : AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Error) }).Status()
            .StartAsync(Markup.Escape(activity), status => work(words => status.Status(Markup.Escape(words))));

    public void Note(string text) => Error.WriteLine($"note: {text}");
}
