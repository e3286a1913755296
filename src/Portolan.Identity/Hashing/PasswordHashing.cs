namespace Portolan.Identity;

/// <summary>How new passwords are hashed. Hashes of every known format verify whichever is chosen, and are made anew at the next login.</summary>
public abstract class PasswordHashing
{
    /// <summary>Argon2id, with 19 to 256 MiB and 2 to 10 passes.</summary>
    public static PasswordHashing Argon2id(int memoryMiB = 19, int passes = 2) => new Argon2Hashing(memoryMiB, passes);

    /// <summary>bcrypt, with a cost from 10 to 15, over an HMAC of the password so that none is cut at 72 bytes.</summary>
    public static PasswordHashing Bcrypt(int cost = 12) => new BcryptHashing(cost);

    /// <summary>PBKDF2 with HMAC-SHA-256 and 600,000 to 5,000,000 iterations.</summary>
    public static PasswordHashing Pbkdf2(int iterations = 600_000) => new Pbkdf2Hashing(iterations);

    /// <summary>Hashes a password with a new salt, into at most 512 characters.</summary>
    public abstract string Hash(string password);

    /// <summary>Whether a hash is of this algorithm and at least this cost, so that it needs no upgrade.</summary>
    public abstract bool IsCurrent(string hash);

    /// <summary>Whether a hash is of a known format and asks for no more work than is allowed. Override it to add a format.</summary>
    public virtual bool CanVerify(string hash) => StoredHash.Parse(hash) is not null;

    /// <summary>Whether a password fits a hash; false if the hash cannot be verified. Override it to add a format.</summary>
    public virtual bool Verify(string hash, string password) => StoredHash.Parse(hash)?.Matches(password) ?? false;
}
