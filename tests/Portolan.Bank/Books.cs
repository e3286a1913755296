using Xunit;

namespace Portolan.Bank;

public sealed class Account(int id, decimal balance)
{
    public int Id { get; } = id;

    public decimal Balance { get; set; } = balance;
}

/// <summary>A line of the ledger. Nothing makes its token unique, so a transfer that is applied twice shows.</summary>
public sealed class Transfer(Guid token, int from, int to, decimal amount)
{
    public long Id { get; private set; }

    public Guid Token { get; } = token;

    public int From { get; } = from;

    public int To { get; } = to;

    public decimal Amount { get; } = amount;
}

public sealed partial class AccountMap : Map<Account>
{
    protected override void Configure(MapBuilder<Account> map)
    {
        map.Key(a => a.Id).Assigned();
        map.Member(a => a.Balance).Precision(18, 2);
        map.Version();
    }
}

public sealed partial class TransferMap : Map<Transfer>
{
    protected override void Configure(MapBuilder<Transfer> map) => map.Member(t => t.Amount).Precision(18, 2);
}

/// <summary>Opens and audits the bank's books.</summary>
public static class Books
{
    public const int Accounts = 200;
    public const decimal OpeningBalance = 1000m;

    public static DataStoreBuilder MapBank(this DataStoreBuilder builder) => builder.Map(new AccountMap(), new TransferMap());

    /// <summary>Creates the schema and the accounts.</summary>
    public static async Task OpenAsync(DataStore store)
    {
        await store.Schema.CreateAsync();
        await using var session = store.OpenSession();
        for (var id = 1; id <= Accounts; id++)
        {
            session.Add(new Account(id, OpeningBalance));
        }

        await session.SaveAsync();
    }

    /// <summary>Checks the stored books against what the tellers were told, and counts the transfers in doubt that did go through.</summary>
    public static async Task<int> AuditAsync(DataStore store, Journal journal)
    {
        await using var session = store.OpenSession();
        var accounts = await session.Query<Account>().ReadOnly().ToListAsync();
        var ledger = await session.Query<Transfer>().ReadOnly().ToListAsync();
        var (paid, received, entries) = (ledger.ToLookup(t => t.From, t => t.Amount), ledger.ToLookup(t => t.To, t => t.Amount), ledger.ToLookup(t => t.Token));

        Assert.Equal(Accounts * OpeningBalance, accounts.Sum(a => a.Balance));
        Assert.All(accounts, a => Assert.Equal(OpeningBalance - paid[a.Id].Sum() + received[a.Id].Sum(), a.Balance));
        Assert.DoesNotContain(entries, entry => entry.Count() > 1);
        Assert.DoesNotContain(journal.Tokens(Outcome.Acknowledged), token => !entries.Contains(token));
        Assert.Empty(entries.Select(entry => entry.Key).Except(journal.Tokens(Outcome.Acknowledged)).Except(journal.Tokens(Outcome.InDoubt)));
        return journal.Tokens(Outcome.InDoubt).Count(entries.Contains);
    }
}
