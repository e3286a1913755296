using MusicStore.Domain.Messaging;
using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Queries;

public sealed record ReceivedMessage(string Subject, string Body, DateTime SentAt);

public sealed record SentMessage(string Subject, string Country, DateTime SentAt, int Recipients);

public sealed record Audience(string? Country, int Customers);

public sealed record MessagingPage(IReadOnlyList<Audience> Audiences, IReadOnlyList<SentMessage> Latest);

public sealed class MessageQuery(DataSession session)
{
    public Task<Page<ReceivedMessage>> InboxAsync(int customerId, int page, CancellationToken cancellationToken = default) =>
        session.Query<Message>().Where(m => m.Recipients.Any(r => r.CustomerId == customerId)).OrderByDescending(m => m.Id)
            .Select(m => new ReceivedMessage(m.Subject, m.Body, m.SentAt))
            .ToPageAsync(page, 10, cancellationToken);

    public async Task<MessagingPage> ForOfficeAsync(CancellationToken cancellationToken = default) =>
        new(
            await session.Query<Customer>().Where(c => c.Address.Country != null)
                .GroupBy(c => c.Address.Country)
                .OrderBy(g => g.Key)
                .Select(g => new Audience(g.Key, g.Count()))
                .ToListAsync(cancellationToken),
            await session.Query<Message>().OrderByDescending(m => m.Id).Take(10)
                .Select(m => new SentMessage(m.Subject, m.Country, m.SentAt, m.Recipients.Count))
                .ToListAsync(cancellationToken));
}
