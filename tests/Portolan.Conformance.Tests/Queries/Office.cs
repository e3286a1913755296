namespace Portolan.Conformance.Tests.Queries;

/// <summary>Shared by all tenants.</summary>
public sealed class Topic(string name)
{
    public int Id { get; private set; }

    public string Name { get; } = name;

    public Ref<Document>? Featured { get; set; }

    public RefList<Document> Documents { get; } = new();

    public RefList<Document> Pinned { get; } = new();
}

public class Document(int tenant, string title, Ref<Topic> topic)
{
    public int Id { get; private set; }

    public int TenantId { get; } = tenant;

    public string Title { get; set; } = title;

    public Ref<Topic> Topic { get; } = topic;

    public Ref<Document>? Replaces { get; set; }

    public bool IsDraft { get; set; }

    public List<Remark> Remarks { get; } = [];

    public int Revision { get; private set; }
}

public sealed class Contract(int tenant, string title, Ref<Topic> topic, decimal worth) : Document(tenant, title, topic)
{
    public decimal Worth { get; set; } = worth;
}

public sealed class Remark(string text)
{
    public int Id { get; private set; }

    public string Text { get; set; } = text;
}

public sealed class Clerk(string code)
{
    public string Code { get; } = code;

    public Ref<Clerk>? Boss { get; set; }

    public RefList<Clerk> Staff { get; } = new();

    public DateTime? DeletedAt { get; private set; }
}

public sealed class Folder(string name)
{
    public int Id { get; private set; }

    public string Name { get; } = name;

    public List<Folder> Children { get; } = [];
}

public sealed partial class TopicMap : Map<Topic>
{
    protected override void Configure(MapBuilder<Topic> map) => map.HasMany(t => t.Pinned).Through("Pin", "TopicId", "DocumentId");
}

public sealed partial class DocumentMap(bool tablePerClass) : Map<Document>
{
    protected override void Configure(MapBuilder<Document> map)
    {
        map.Tenant(d => d.TenantId);
        map.Filter("published", d => !d.IsDraft);
        map.Version(d => d.Revision);
        if (tablePerClass)
        {
            map.TablePerClass();
        }
    }
}

public sealed partial class ContractMap : Map<Contract>;

public sealed partial class ClerkMap : Map<Clerk>
{
    protected override void Configure(MapBuilder<Clerk> map)
    {
        map.Key(c => c.Code).MaxLength(20);
        map.SoftDelete(c => c.DeletedAt);
    }
}

public sealed partial class FolderMap : Map<Folder>
{
    protected override void Configure(MapBuilder<Folder> map) => map.Owns(f => f.Children).ForeignKey("ParentId");
}

public sealed partial class FormerClerkMap : Map<Clerk>
{
    protected override void Configure(MapBuilder<Clerk> map)
    {
        map.Named("former");
        map.Table("FormerClerk");
        map.Key(c => c.Code).MaxLength(20);
        map.Ignore(c => c.Boss);
        map.Ignore(c => c.Staff);
    }
}
