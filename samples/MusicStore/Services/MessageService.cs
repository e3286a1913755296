using MusicStore.Domain;
using MusicStore.Domain.Messaging;
using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Services;

public sealed class MessageService(DataSession session, TimeProvider time)
{
    /// <summary>Gives the number of recipients. No customer is loaded: one statement chooses and inserts them all.</summary>
    public async Task<int> SendAsync(string country, string subject, string body, CancellationToken cancellationToken = default)
    {
        var message = new Message(country, subject, body, time.GetUtcNow().UtcDateTime);

        await using var transaction = await session.BeginTransactionAsync(cancellationToken);
        session.Repository<Message>().Add(message);
        await session.SaveAsync(cancellationToken);
        var recipients = await session.Query<Customer>()
            .Where(Customer.LivingIn(country))
            .InsertIntoAsync<MessageRecipient>(i => i.Set(r => r.MessageId, message.Id).Set(r => r.CustomerId, c => c.Id), cancellationToken: cancellationToken);
        new Rules().Require(recipients > 0, nameof(Message.Country), "No customer lives in this country.").Enforce();
        await transaction.CommitAsync(cancellationToken);
        return recipients;
    }
}
