namespace MusicStore.Web;

// Forms only carry what was typed. The rules are the domain's.
public sealed record AccountForm(string? Email, string? Password, string? Token, string? ReturnUrl);

public sealed record CheckoutForm(
    Guid CartId, decimal AgreedTotal, string? FirstName, string? LastName, string? Street, string? City, string? State, string? PostalCode, string? Country);

public sealed record AlbumForm(int Revision, string? Title, int ArtistId, List<TrackForm>? Tracks);

public sealed record TrackForm(int Id, string? Name, decimal Price);

public sealed record MessageForm(string? Country, string? Subject, string? Body);
