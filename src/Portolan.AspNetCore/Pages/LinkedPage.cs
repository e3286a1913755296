using System.Text.Json.Serialization;

namespace Portolan;

/// <summary>A page or a slice as the body of a response: <c>{items, total, links}</c> or <c>{items, next, links}</c>.</summary>
public sealed class LinkedPage<T>
{
    internal LinkedPage(IReadOnlyList<T> items, int? total, string? next, IReadOnlyDictionary<string, string> links) =>
        (Items, Total, Next, Links) = (items, total, next, links);

    /// <summary>The rows.</summary>
    [JsonPropertyName("items")]
    public IReadOnlyList<T> Items { get; }

    /// <summary>The number of rows on all pages. A slice has none.</summary>
    [JsonPropertyName("total")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Total { get; }

    /// <summary>The <c>after</c> of the next slice. A page and the last slice have none.</summary>
    [JsonPropertyName("next")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Next { get; }

    /// <summary>Those of <c>self</c>, <c>first</c>, <c>prev</c>, <c>next</c> and <c>last</c> that exist. They name no host.</summary>
    [JsonPropertyName("links")]
    public IReadOnlyDictionary<string, string> Links { get; }
}
