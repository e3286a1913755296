namespace Portolan.Mapping;

/// <summary>What is stated about the stored form of a value.</summary>
internal sealed class Facets
{
    public int? MaxLength { get; set; }

    public int? Precision { get; set; }

    public int Scale { get; set; }

    public Conversion? Conversion { get; set; }

    public bool AsText { get; set; }

    public bool IsUtc { get; set; }

    public bool UsesStoreCollation { get; set; }

    public bool IsEmpty => this is { MaxLength: null, Precision: null, Conversion: null, AsText: false, IsUtc: false, UsesStoreCollation: false };

    /// <summary>These, with a convention's where these are silent. A member with a converter of its own takes nothing from its type's convention.</summary>
    public Facets Or(Facets? convention) => convention is null || Conversion is not null ? this : ((Facets)MemberwiseClone()).Merge(convention);

    /// <summary>Takes over what the others state and these do not.</summary>
    public Facets Merge(Facets others)
    {
        (Precision, Scale) = Precision is null ? (others.Precision, others.Scale) : (Precision, Scale);
        MaxLength ??= others.MaxLength;
        Conversion ??= AsText ? null : others.Conversion;
        AsText |= others.AsText;
        IsUtc |= others.IsUtc;
        UsesStoreCollation |= others.UsesStoreCollation;
        return this;
    }

    /// <summary>These, for the value that the converter gives.</summary>
    public Facets AfterConversion()
    {
        var rest = (Facets)MemberwiseClone();
        rest.Conversion = null;
        return rest;
    }
}

/// <summary>A converter from <paramref name="Type"/>. It makes its codec from that of <paramref name="Stored"/>, which is null for JSON.</summary>
internal sealed record Conversion(Type Type, Type? Stored, Func<Codec?, Codec> Create);
