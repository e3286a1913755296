using System.Globalization;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;

namespace MusicStore.Web;

/// <summary>A control with its label, hint and error, tied together for screen readers. Other attributes go to the control.</summary>
[HtmlTargetElement("field")]
public sealed class FieldTagHelper : TagHelper
{
    public required string Name { get; set; }

    public required string Label { get; set; }

    public object? Value { get; set; }

    public string? Hint { get; set; }

    /// <summary><c>input</c>, <c>textarea</c>, or <c>select</c> with its options as the content.</summary>
    public string Control { get; set; } = "input";

    public bool HideLabel { get; set; }

    [ViewContext]
    [HtmlAttributeNotBound]
    public required ViewContext ViewContext { get; set; }

    public override async Task ProcessAsync(TagHelperContext context, TagHelperOutput output)
    {
        var id = TagBuilder.CreateSanitizedId(Name, "-");
        var state = ViewContext.ModelState[Name];
        var error = state?.Errors.FirstOrDefault()?.ErrorMessage;

        var control = new TagBuilder(Control) { Attributes = { ["id"] = id, ["name"] = Name } };
        foreach (var attribute in output.Attributes)
        {
            control.Attributes[attribute.Name] = attribute.Value?.ToString();
        }

        // The first refused field takes the focus, which also brings it into view on a phone.
        if (error is not null && ViewContext.HttpContext.Items.TryAdd(typeof(FieldTagHelper), Name))
        {
            control.Attributes["autofocus"] = "";
        }

        // What was typed comes back with its error, unless it is a password.
        var value = control.Attributes.GetValueOrDefault("type") == "password" ? null : state?.AttemptedValue ?? Convert.ToString(Value, CultureInfo.InvariantCulture);
        switch (Control)
        {
            case "select":
                control.InnerHtml.AppendHtml(await output.GetChildContentAsync());
                break;
            case "textarea":
                control.InnerHtml.Append(value ?? "");
                break;
            default:
                control.TagRenderMode = TagRenderMode.StartTag;
                control.Attributes["value"] = value;
                break;
        }

        var label = new TagBuilder("label") { Attributes = { ["for"] = id, ["class"] = HideLabel ? "unseen" : "label" } };
        label.InnerHtml.Append(Label);

        output.TagName = "div";
        output.TagMode = TagMode.StartTagAndEndTag;
        output.Attributes.Clear();
        output.Attributes.Add("class", "field");
        output.Content.SetHtmlContent(label).AppendHtml(control);
        if ((error ?? Hint) is { } text)
        {
            var note = new TagBuilder("p") { Attributes = { ["id"] = $"{id}-note", ["class"] = error is null ? "hint" : "error" } };
            note.InnerHtml.Append(text);
            control.Attributes["aria-describedby"] = $"{id}-note";
            control.Attributes["aria-invalid"] = error is null ? "false" : "true";
            output.Content.AppendHtml(note);
        }
    }
}
