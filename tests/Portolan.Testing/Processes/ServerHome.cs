using System.Diagnostics;
using System.Globalization;

namespace Portolan.Testing;

/// <summary>A server's temporary folder and process. Neither outlives the test process, however that ends.</summary>
internal sealed class ServerHome : IAsyncDisposable
{
    // Each line names the server's current process. The input ends when the test process closes it or dies.
    private const string WatchdogScript = """
        trap '' INT TERM HUP
        exec >/dev/null 2>&1
        pid=
        while read -r line; do pid=$line; done
        if [ -n "$pid" ] && kill -s "$2" "$pid"; then
          tries=0
          while kill -0 "$pid" && [ $((tries += 1)) -lt 100 ]; do sleep 0.05; done
          [ "$tries" -lt 100 ] || kill -s KILL "$pid"
        fi
        rm -rf "$1"
        """;

    private readonly Process _watchdog;
    private Process? _server;

    /// <summary>Makes the folder. <paramref name="stopSignal"/> is the signal that ends this server at once.</summary>
    public ServerHome(string name, string stopSignal)
    {
        Folder = Path.Combine(Path.GetTempPath(), $"portolan-{name}-{Guid.NewGuid().ToString("N")[..8]}");
        using (var mkdir = Process.Start(Unprivileged(new("mkdir", ["-m", "700", Folder])))!)
        {
            mkdir.WaitForExit();
        }

        _watchdog = Process.Start(new ProcessStartInfo("sh", ["-c", WatchdogScript, "watchdog", Folder, stopSignal]) { RedirectStandardInput = true })!;
    }

    public string Folder { get; }

    public bool IsRunning => _server is { HasExited: false };

    public int ProcessId => _server?.Id ?? throw new InvalidOperationException("The server is not running.");

    public string Log => File.Exists(PathOf("log")) ? string.Join('\n', File.ReadLines(PathOf("log")).TakeLast(40)) : "";

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Runs a set-up program to its end.</summary>
    public async Task RunAsync(string program, params string[] arguments)
    {
        Start(program, arguments);
        await _server!.WaitForExitAsync();
        var code = _server.ExitCode;
        Forget();
        if (code != 0)
        {
            throw new InvalidOperationException($"{program} ended with code {code}:\n{Log}");
        }
    }

    public void Start(string program, IEnumerable<string> arguments)
    {
        Forget();
        var start = new ProcessStartInfo("sh", ["-c", "exec \"$@\" </dev/null >>log 2>&1", "server", program, .. arguments]) { WorkingDirectory = Folder };
        start.Environment["HOME"] = Folder;
        start.Environment["LC_ALL"] = "C";
        _server = Process.Start(Unprivileged(start))!;
        _watchdog.StandardInput.WriteLine(_server.Id.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>Ends the server and its children with SIGKILL.</summary>
    public async Task KillAsync()
    {
        if (_server is not null)
        {
            _server.Kill(entireProcessTree: true);
            await _server.WaitForExitAsync();
            Forget();
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (!IsRunning)
        {
            Forget();
        }

        _watchdog.StandardInput.Close();
        await _watchdog.WaitForExitAsync();
        _watchdog.Dispose();
        _server?.Dispose();
        _server = null;
    }

    // PostgreSQL and PgBouncer refuse to run as root.
    private static ProcessStartInfo Unprivileged(ProcessStartInfo start)
    {
        if (Environment.IsPrivilegedProcess)
        {
            start.UserName = "nobody";
        }

        return start;
    }

    // The id of an ended process may be given to another, which the watchdog must not signal.
    private void Forget()
    {
        _watchdog.StandardInput.WriteLine();
        _server?.Dispose();
        _server = null;
    }
}
