using MusicStore.Domain.Messaging;
using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Data;

public sealed partial class MessageMap : Map<Message>
{
    protected override void Configure(MapBuilder<Message> map)
    {
        map.Member(m => m.Country).MaxLength(Address.MaxPlaceLength);
        map.Member(m => m.Subject).MaxLength(Message.MaxSubjectLength);
        map.Member(m => m.Body).MaxLength(Message.MaxBodyLength);
        map.HasMany(m => m.Recipients).ForeignKey("MessageId");
    }
}

public sealed partial class MessageRecipientMap : Map<MessageRecipient>
{
    protected override void Configure(MapBuilder<MessageRecipient> map)
    {
        map.Key(r => r.MessageId, r => r.CustomerId);
        map.Member(r => r.MessageId).References<Message>();
        map.Member(r => r.CustomerId).References<Customer>();
    }
}
