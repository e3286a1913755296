namespace Portolan.Identity;

internal sealed class Pbkdf2Hashing : PasswordHashing
{
    private readonly int _iterations;

    public Pbkdf2Hashing(int iterations)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(iterations, 600_000);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(iterations, Pbkdf2Hash.MaxIterations);
        _iterations = iterations;
    }

    public override string Hash(string password) => Pbkdf2Hash.Write(password, _iterations);

    public override bool IsCurrent(string hash) =>
        hash.StartsWith(Pbkdf2Hash.Prefix, StringComparison.Ordinal) && Pbkdf2Hash.Read(hash)?.Iterations >= _iterations;
}
