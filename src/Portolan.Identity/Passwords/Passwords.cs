using System.Diagnostics.CodeAnalysis;

namespace Portolan.Identity;

/// <summary>Checks and hashes passwords, only so many at once.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to dispose unless its wait handle is asked for.")]
internal sealed class Passwords(IdentitySettings settings)
{
    private const int MaxLength = 1024;

    private readonly SemaphoreSlim _slots = new(settings.MaxConcurrentHashes);
    private string? _decoy;
    private int _pending;

    public PasswordHashing Hashing => settings.Hashing;

    /// <summary>Why a password will not be hashed now; null if it will.</summary>
    public Refusal? Admit(string? password)
    {
        if (password is not { Length: > 0 and <= MaxLength } || !UnicodeText.IsWellFormed(password))
        {
            return Refusal.Rejected($"A password has 1 to {MaxLength} characters of valid Unicode.");
        }

        return Volatile.Read(ref _pending) - settings.MaxConcurrentHashes >= settings.MaxWaitingHashes ? Refusal.Throttled(TimeSpan.FromSeconds(1)) : null;
    }

    /// <summary>Why a password cannot be chosen; null if it can.</summary>
    public async ValueTask<Refusal?> AdmitNewAsync(string password, string identifier, CancellationToken cancellationToken)
    {
        if (Admit(password) is { } refusal)
        {
            return refusal;
        }

        var reason = await settings.PasswordPolicy.CheckAsync(UnicodeText.ToNfc(password), identifier, cancellationToken).ConfigureAwait(false);
        return reason is null ? null : Refusal.Rejected(reason);
    }

    public Task<string> HashAsync(string password, CancellationToken cancellationToken) =>
        InTurnAsync(() => Hashing.Hash(UnicodeText.ToNfc(password)), cancellationToken);

    /// <summary>
    /// Gives the hash to keep if the password fits: the same one, or its upgrade. Gives null otherwise, and then never for less work
    /// than a current hash takes, whether the stored one is missing, unreadable or cheap.
    /// </summary>
    public Task<string?> VerifyAsync(string? hash, string password, CancellationToken cancellationToken) =>
        InTurnAsync(() => Verify(hash, password), cancellationToken);

    private string? Verify(string? hash, string typed)
    {
        // Every path makes the decoy, so that the first call is no slower for an unknown identifier.
        var decoy = _decoy ??= Hashing.Hash(Secret.CreateSalt());
        var normal = UnicodeText.ToNfc(typed);
        var isCurrent = hash is not null && Hashing.IsCurrent(hash);

        // Other systems hashed passwords as they were typed.
        foreach (var form in normal == typed ? [normal] : new[] { normal, typed })
        {
            if (hash is not null && Hashing.Verify(hash, form))
            {
                return isCurrent && form == normal ? hash : Hashing.Hash(normal);
            }

            if (!isCurrent)
            {
                Hashing.Verify(decoy, form);
            }
        }

        return null;
    }

    private async Task<T> InTurnAsync<T>(Func<T> work, CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref _pending);
        try
        {
            await _slots.WaitAsync(cancellationToken).ConfigureAwait(false);
            try
            {
                return await Task.Run(work, cancellationToken).ConfigureAwait(false);
            }
            finally
            {
                _slots.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref _pending);
        }
    }
}
