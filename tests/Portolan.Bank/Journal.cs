using System.Collections.Concurrent;

namespace Portolan.Bank;

/// <summary>What a teller knows of a transfer.</summary>
public enum Outcome
{
    /// <summary>It has begun, and no answer has come or the answer was that nobody knows.</summary>
    InDoubt,
    Acknowledged,
    Refused,
}

/// <summary>The tellers' own record of each transfer, kept outside the store.</summary>
/// <param name="echo">Gets each note as a line, which <see cref="Read"/> understands.</param>
public sealed class Journal(TextWriter? echo = null)
{
    private readonly ConcurrentDictionary<Guid, Outcome> _outcomes = [];
    private int _acknowledged;

    public int Acknowledged => Volatile.Read(ref _acknowledged);

    public List<Guid> Tokens(Outcome outcome) => [.. _outcomes.Where(o => o.Value == outcome).Select(o => o.Key)];

    public void Note(Guid token, Outcome outcome)
    {
        _outcomes[token] = outcome;
        Interlocked.Add(ref _acknowledged, outcome == Outcome.Acknowledged ? 1 : 0);
        echo?.WriteLine($"{token} {outcome}");
    }

    /// <summary>Takes a note from another process's journal.</summary>
    public Outcome Read(string line)
    {
        var parts = line.Split(' ');
        var outcome = Enum.Parse<Outcome>(parts[1]);
        Note(Guid.Parse(parts[0]), outcome);
        return outcome;
    }

    /// <summary>Runs a transfer and notes how it ended. An error that is not Portolan's own passes through, and fails the test.</summary>
    public async Task<PortolanException?> RecordAsync(Func<Guid, Task> transfer)
    {
        var token = Guid.NewGuid();
        Note(token, Outcome.InDoubt);
        try
        {
            await transfer(token);
            Note(token, Outcome.Acknowledged);
            return null;
        }
        catch (CommitUnknownException error)
        {
            return error;
        }
        catch (PortolanException error) when (error is ConcurrencyConflictException or StoreUnavailableException)
        {
            Note(token, Outcome.Refused);
            return error;
        }
    }
}
