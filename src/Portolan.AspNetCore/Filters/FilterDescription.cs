using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Portolan.Criteria;

namespace Portolan.AspNetCore;

/// <summary>Describes an endpoint's filter in OpenAPI: its parameters, the fields of its items and its refusal.</summary>
internal sealed class FilterDescription : IOpenApiOperationTransformer
{
    public Task TransformAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellationToken)
    {
        var action = context.Description.ActionDescriptor;
        var filter = action.EndpointMetadata.OfType<FilterMetadata>().Concat(action.Parameters.Select(p => FilterMetadata.Of(p.ParameterType))).FirstOrDefault(f => f is not null);
        if (filter?.Rules is not { } rules)
        {
            return Task.CompletedTask;
        }

        operation.Parameters = [.. operation.Parameters ?? [], .. Parameters(rules)];
        operation.Responses ??= [];
        operation.Responses.TryAdd("400", new OpenApiResponse
        {
            Description = "A parameter is not allowed. The problem's detail names it and says what is.",
            Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = new() },
        });
        if (context.Description.SupportedResponseTypes.Any(r => r.Type == typeof(LinkedPage<FieldRow>)))
        {
            operation.Responses["200"] = new OpenApiResponse
            {
                Description = "A page, or with after a slice.",
                Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = PageOf(rules) } },
            };
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<OpenApiParameter> Parameters(FilterRules rules) =>
    [
        .. rules.Fields.Select(field => Parameter(
            field.Name,
            $"A filter, which can repeat. {FilterTerms.Usage(field)} in takes up to {rules.MaxListLength} values between commas; null takes true or false.",
            new OpenApiSchema { Type = JsonSchemaType.Array, Items = Of(JsonSchemaType.String), MaxItems = rules.MaxTerms },
            repeats: true)),
        Parameter(FilterRules.Sort, "The fields to sort by. A - before one sorts it in descending order.", ListOf(rules.Fields.SelectMany(f => new[] { f.Name, "-" + f.Name }))),
        Parameter(FilterRules.Selection, "The fields of each item. The default is all.", ListOf(rules.Fields.Select(f => f.Name))),
        Parameter(FilterRules.Page, "The number of the page.", Range(rules.MaxPage, 1)),
        Parameter(FilterRules.Size, "The most items on a page or in a slice.", Range(rules.MaxPageSize, rules.PageSize)),
        Parameter(FilterRules.After, "Asks for a slice in place of a page: empty for the first, then the next of the one before.", Of(JsonSchemaType.String)),
    ];

    private static OpenApiParameter Parameter(string name, string description, OpenApiSchema schema, bool repeats = false) =>
        new() { Name = name, In = ParameterLocation.Query, Description = description, Schema = schema, Explode = repeats || schema.Type != JsonSchemaType.Array };

    private static OpenApiSchema ListOf(IEnumerable<string> names) =>
        new() { Type = JsonSchemaType.Array, UniqueItems = true, Items = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [.. names.Select(n => (JsonNode)n)] } };

    private static OpenApiSchema Range(int max, int standard) =>
        new() { Type = JsonSchemaType.Integer, Minimum = "1", Maximum = max.ToString(CultureInfo.InvariantCulture), Default = standard };

    private static OpenApiSchema PageOf(FilterRules rules) => Object(
        ("items", new OpenApiSchema { Type = JsonSchemaType.Array, Items = Object([.. rules.Fields.Select(f => (f.Name, ValueOf(f.ClrType)))]) }),
        ("total", Of(JsonSchemaType.Integer)),
        ("next", Of(JsonSchemaType.String)),
        ("links", Object([.. "self first prev next last".Split(' ').Select(link => (link, Of(JsonSchemaType.String, "uri-reference")))])));

    // Any field may be null, since a path through a missing reference gives that.
    private static OpenApiSchema ValueOf(Type type) => Of(
        JsonSchemaType.Null | (type.IsEnum ? JsonSchemaType.String : Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => JsonSchemaType.Boolean,
            >= TypeCode.SByte and <= TypeCode.UInt64 => JsonSchemaType.Integer,
            >= TypeCode.Single and <= TypeCode.Decimal => JsonSchemaType.Number,
            _ => JsonSchemaType.String,
        }),
        type == typeof(Guid) ? "uuid" : type == typeof(DateOnly) ? "date" : type == typeof(DateTime) || type == typeof(DateTimeOffset) ? "date-time" : null);

    private static OpenApiSchema Object(params (string Name, OpenApiSchema Schema)[] properties) =>
        new() { Type = JsonSchemaType.Object, Properties = properties.ToDictionary(p => p.Name, IOpenApiSchema (p) => p.Schema) };

    private static OpenApiSchema Of(JsonSchemaType type, string? format = null) => new() { Type = type, Format = format };
}
