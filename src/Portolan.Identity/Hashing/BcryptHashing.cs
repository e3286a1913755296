namespace Portolan.Identity;

internal sealed class BcryptHashing : PasswordHashing
{
    private readonly int _cost;

    public BcryptHashing(int cost)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cost, 10);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cost, BcryptHash.MaxCost);
        _cost = cost;
    }

    public override string Hash(string password) => BcryptHash.Write(password, _cost);

    public override bool IsCurrent(string hash) => BcryptHash.Read(hash) is { IsKeyed: true } read && read.Cost >= _cost;
}
