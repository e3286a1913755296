namespace Portolan.Conformance.Tests.Schemas;

/// <summary>Each column has a member for its optional form and one for its required form, and a design stores one or neither.</summary>
public sealed class Crate
{
    public int Id { get; private set; }

    public string? OptionalA { get; set; }

    public string RequiredA { get; set; } = "";

    public string? OptionalB { get; set; }

    public string RequiredB { get; set; } = "";

    public int? OptionalC { get; set; }

    public long RequiredC { get; set; }

    public decimal? OptionalD { get; set; }

    public decimal RequiredD { get; set; }
}

public sealed record Label(int Id, int CrateId);

public sealed record Pallet(int Id, int CrateId);

/// <summary>One column of a design, with the value that each row should have in it.</summary>
public sealed record Slot(char Letter, string Name, bool IsRequired, int Size, bool IsIndexed, object?[] Values);

/// <summary>A schema at one step of its life.</summary>
public sealed record Design(string Table, IReadOnlyList<Slot> Slots, bool LabelsRefer = true, bool HasPallets = false, bool HasPairKey = false)
{
    public void Configure(DataStoreBuilder builder) =>
        builder.UseNaming(Naming.SnakeCase).Map([new CrateMap(this), new LabelMap(this), .. HasPallets ? [new PalletMap()] : Array.Empty<Map>()]);
}

public sealed partial class CrateMap(Design design) : Map<Crate>
{
    protected override void Configure(MapBuilder<Crate> map)
    {
        map.Table(design.Table);
        foreach (var (letter, isRequired) in "ABCD".SelectMany(letter => new[] { (letter, false), (letter, true) }))
        {
            var name = $"{(isRequired ? "Required" : "Optional")}{letter}";
            if (design.Slots.FirstOrDefault(s => s.Letter == letter && s.IsRequired == isRequired) is not { } slot)
            {
                map.Ignore(name);
                continue;
            }

            var member = map.Field(name).Column(slot.Name);
            _ = letter switch { 'C' => member, 'D' => member.Precision(slot.Size, 2), _ => member.MaxLength(slot.Size) };
            if (slot.IsIndexed)
            {
                map.Index(name);
            }
        }
    }
}

public sealed partial class LabelMap(Design design) : Map<Label>
{
    protected override void Configure(MapBuilder<Label> map)
    {
        if (design.HasPairKey)
        {
            map.Key(l => l.CrateId, l => l.Id);
        }

        if (design.LabelsRefer)
        {
            map.Member(l => l.CrateId).References<Crate>();
        }
    }
}

public sealed partial class PalletMap : Map<Pallet>
{
    protected override void Configure(MapBuilder<Pallet> map) => map.Member(p => p.CrateId).References<Crate>();
}
