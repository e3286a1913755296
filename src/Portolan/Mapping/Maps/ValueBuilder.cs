using System.Text.Json.Serialization.Metadata;
using Portolan.Mapping;

namespace Portolan;

/// <summary>Takes what is stated about the stored form of a value: for a member, a key, or every member of a type.</summary>
/// <typeparam name="TValue">The value's type.</typeparam>
/// <typeparam name="TSelf">The builder that each call gives back.</typeparam>
public abstract class ValueBuilder<TValue, TSelf>
    where TSelf : ValueBuilder<TValue, TSelf>
{
    private readonly Facets _facets;

    private protected ValueBuilder(Facets facets) => _facets = facets;

    /// <summary>Limits text to so many UTF-16 units, or bytes to so many. A longer value is refused, never cut.</summary>
    public TSelf MaxLength(int length)
    {
        _facets.MaxLength = length;
        return (TSelf)this;
    }

    /// <summary>Limits a decimal to <paramref name="precision"/> digits, <paramref name="scale"/> of them after the point. Another value is refused, never rounded.</summary>
    public TSelf Precision(int precision, int scale)
    {
        (_facets.Precision, _facets.Scale) = (precision, scale);
        return (TSelf)this;
    }

    /// <summary>Stores the value as one of a scalar type. Neither function is given null.</summary>
    public TSelf Convert<TStored>(Func<TValue, TStored> toStored, Func<TStored, TValue> fromStored)
    {
        ArgumentNullException.ThrowIfNull(toStored);
        ArgumentNullException.ThrowIfNull(fromStored);
        _facets.Conversion = new(typeof(TValue), typeof(TStored), stored => new ConvertedCodec<TValue, TStored>(toStored, fromStored, stored!));
        return (TSelf)this;
    }

    /// <summary>Stores the value as JSON in one column. Edits inside it are saved.</summary>
    public TSelf AsJson(JsonTypeInfo typeInfo)
    {
        ArgumentNullException.ThrowIfNull(typeInfo);
        _facets.Conversion = new(typeInfo.Type, Stored: null, _ => new JsonCodec(typeInfo) { RoundTrips = false });
        return (TSelf)this;
    }

    /// <summary>Stores an enum by name.</summary>
    public TSelf AsText()
    {
        _facets.AsText = true;
        return (TSelf)this;
    }

    /// <summary>Stores a <see cref="DateTime"/> as an instant, which loads with the kind <see cref="DateTimeKind.Utc"/>.</summary>
    public TSelf Utc()
    {
        _facets.IsUtc = true;
        return (TSelf)this;
    }

    /// <summary>Compares and sorts text as the store's collation does, and so differently from store to store.</summary>
    public TSelf StoreCollation()
    {
        _facets.UsesStoreCollation = true;
        return (TSelf)this;
    }
}
