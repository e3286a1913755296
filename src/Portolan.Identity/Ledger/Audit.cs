using Microsoft.Extensions.Logging;

namespace Portolan.Identity;

/// <summary>Logs what happened, by id alone: never a secret, and never an identifier, which may be a mistyped password.</summary>
internal sealed class Audit(ILogger logger)
{
    private const int FirstFailure = 2000;

    private static readonly Dictionary<IdentityAction, Action<ILogger, IdentityAction, Guid?, Exception?>> Successes = ForEach(
        (IdentityAction action) => LoggerMessage.Define<IdentityAction, Guid?>(LogLevel.Information, Event(action), "{Action} succeeded for identity {IdentityId}."));

    private static readonly Dictionary<IdentityAction, Action<ILogger, IdentityAction, int, AccountId?, Exception?>> Counts = ForEach(
        (IdentityAction action) => LoggerMessage.Define<IdentityAction, int, AccountId?>(LogLevel.Information, Event(action), "{Action} removed {Count} for account {AccountId}."));

    private static readonly Dictionary<IdentityOutcome, Action<ILogger, IdentityAction, IdentityOutcome, Guid?, Exception?>> Failures = ForEach(
        (IdentityOutcome outcome) => LoggerMessage.Define<IdentityAction, IdentityOutcome, Guid?>(
            outcome == IdentityOutcome.CompromisedCookie ? LogLevel.Error : LogLevel.Warning,
            new EventId(FirstFailure + (int)outcome, outcome.ToString()),
            "{Action} failed with {Outcome} for identity {IdentityId}."));

    public void Ended(IdentityAction action, IdentityOutcome outcome, Guid? identityId)
    {
        if (outcome == IdentityOutcome.Success)
        {
            Successes[action](logger, action, identityId, null);
        }
        else
        {
            Failures[outcome](logger, action, outcome, identityId, null);
        }
    }

    public void Counted(IdentityAction action, int count, AccountId? account) => Counts[action](logger, action, count, account, null);

    private static EventId Event(IdentityAction action) => new((int)action, action.ToString());

    private static Dictionary<TKey, TMessage> ForEach<TKey, TMessage>(Func<TKey, TMessage> define)
        where TKey : struct, Enum => Enum.GetValues<TKey>().ToDictionary(key => key, define);
}
