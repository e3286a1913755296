using System.Security.Cryptography;
using System.Text;

namespace Portolan.Identity.Tests.Support;

/// <summary>An application's own format that costs nothing and counts its work, for the tests that are not about hashing.</summary>
internal sealed class CountingHashing : PasswordHashing
{
    private const string Prefix = "$test$";

    private int _work;

    /// <summary>How many hashes of this format were computed.</summary>
    public int Work => Volatile.Read(ref _work);

    public Action? DuringWork { get; set; }

    public override string Hash(string password) => Compute(RandomNumberGenerator.GetHexString(8), password);

    public override bool IsCurrent(string hash) => hash.StartsWith(Prefix, StringComparison.Ordinal);

    public override bool CanVerify(string hash) => IsCurrent(hash) || base.CanVerify(hash);

    public override bool Verify(string hash, string password) =>
        IsCurrent(hash) ? Compute(hash.Substring(Prefix.Length, 8), password) == hash : base.Verify(hash, password);

    private string Compute(string salt, string password)
    {
        Interlocked.Increment(ref _work);
        DuringWork?.Invoke();
        return Prefix + salt + Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(salt + password)));
    }
}
