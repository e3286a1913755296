using Microsoft.AspNetCore.Mvc;

namespace Portolan.AspNetCore.Tests;

public sealed class Book(string title, decimal price)
{
    public int Id { get; private set; }

    public string Title { get; set; } = title;

    public decimal Price { get; set; } = price;

    public string Secret { get; set; } = "hidden";
}

public sealed class Note(int shopId, string text)
{
    public int Id { get; private set; }

    public int ShopId { get; } = shopId;

    public string Text { get; } = text;
}

public sealed partial class BookMap : Map<Book>
{
    protected override void Configure(MapBuilder<Book> map)
    {
        map.Member(b => b.Title).MaxLength(20).Unique().Must(title => title != "?", "That is no title. Use words.");
        map.Version();
    }
}

public sealed partial class NoteMap : Map<Note>
{
    protected override void Configure(MapBuilder<Note> map) => map.Tenant(n => n.ShopId);
}

public sealed class BookFields : QueryFields<Book>
{
    public BookFields()
    {
        Add("id", b => b.Id);
        Add("title", b => b.Title);
        Add("price", b => b.Price);
    }
}

public sealed record BookEdit(string Title);

[ApiController]
public sealed class BooksController(DataSession session) : ControllerBase
{
    [HttpGet("/mvc/books")]
    public async Task<LinkedPage<FieldRow>> List(QueryFilter<Book, BookFields> filter) => (await filter.RunAsync(session.Query<Book>())).WithLinks(Request);
}
