namespace Portolan.Conformance.Tests.Copying;

public enum Hull
{
    Wood,
    Steel,
}

/// <summary>A ship and its captain refer to each other, and a sailor to another.</summary>
public sealed class Ship(string name, int fleet)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public int Fleet { get; } = fleet;

    public Hull Hull { get; set; }

    public Ref<Sailor>? Captain { get; set; }

    public List<string> Flags { get; } = [];

    public RefList<Harbour> Harbours { get; } = new();
}

public class Sailor(string name, Ref<Ship> ship)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public Ref<Ship> Ship { get; set; } = ship;

    public Ref<Sailor>? Mentor { get; set; }
}

public sealed class Pilot(string name, Ref<Ship> ship, string waters) : Sailor(name, ship)
{
    public string Waters { get; } = waters;
}

public sealed record Harbour(string Id);

/// <summary>Every knot needs a next one, so their rows form a cycle with no optional link.</summary>
public sealed record Knot(int Id, int NextId);

public sealed partial class ShipMap(bool isOther = false) : Map<Ship>
{
    protected override void Configure(MapBuilder<Ship> map)
    {
        map.Version();
        map.SoftDelete();
        map.Tenant(s => s.Fleet);
        map.HasMany(s => s.Harbours).Through(isOther ? "Calls" : "ShipHarbour", "ShipId", "HarbourId");
        if (isOther)
        {
            map.Table("Vessel");
            map.Member(s => s.Name).Column("Title").MaxLength(8);
            map.Member(s => s.Hull).AsText();
        }
    }
}

public sealed partial class SailorMap : Map<Sailor>
{
    protected override void Configure(MapBuilder<Sailor> map) => map.TablePerClass();
}

public sealed partial class PilotMap : Map<Pilot>;

public sealed partial class HarbourMap : Map<Harbour>;

public sealed partial class KnotMap(bool isTied = true) : Map<Knot>
{
    protected override void Configure(MapBuilder<Knot> map)
    {
        if (isTied)
        {
            map.Member(k => k.NextId).References<Knot>();
        }
    }
}
