namespace Portolan.AspNetCore;

internal readonly record struct StatementRecord(string Text, TimeSpan Time, bool Failed);

/// <summary>The statements of one request. It holds no query string, where tokens travel.</summary>
internal sealed class RequestRecord(string method, string path)
{
    public const int MaxStatements = 500;

    private const int MaxTextLength = 4000;

    private readonly Lock _lock = new();
    private readonly List<StatementRecord> _statements = [];

    public string Method => method;

    public string Path => path;

    /// <summary>Of all its statements, also those past <see cref="MaxStatements"/>.</summary>
    public (int Count, TimeSpan Time) Totals { get; private set; }

    public TimeSpan Time { get; set; }

    public void Add(string text, TimeSpan time, bool failed)
    {
        lock (_lock)
        {
            Totals = (Totals.Count + 1, Totals.Time + time);
            if (_statements.Count < MaxStatements)
            {
                _statements.Add(new(text.Length > MaxTextLength ? text[..MaxTextLength] + "…" : text, time, failed));
            }
        }
    }

    public StatementRecord[] Statements()
    {
        lock (_lock)
        {
            return [.. _statements];
        }
    }
}
