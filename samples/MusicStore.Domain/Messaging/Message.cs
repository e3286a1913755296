using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Domain.Messaging;

/// <summary>A note from the shop to those who lived in a country when it was sent.</summary>
public sealed class Message
{
    public const int MaxSubjectLength = 120;
    public const int MaxBodyLength = 2000;

    public Message(string country, string subject, string body, DateTime sentAt)
    {
        new Rules()
            .Text(country, nameof(Country), Address.MaxPlaceLength)
            .Text(subject, nameof(Subject), MaxSubjectLength)
            .Text(body, nameof(Body), MaxBodyLength)
            .Enforce();
        (Country, Subject, Body, SentAt) = (country, subject.Trim(), body.Trim(), sentAt);
    }

    public int Id { get; private set; }

    public string Country { get; }

    public string Subject { get; }

    public string Body { get; }

    public DateTime SentAt { get; }

    public RefList<MessageRecipient> Recipients { get; } = new();
}

public sealed record MessageRecipient(int MessageId, int CustomerId);
