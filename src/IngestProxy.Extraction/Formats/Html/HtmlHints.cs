using System.Text.RegularExpressions;
using AngleSharp.Html.Parser.Tokens.Struct;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>What the attributes that any element may have say of it.</summary>
internal partial struct HtmlHints
{
    /// <summary>Whether it is hidden, or is navigation, a running header or a page's number.</summary>
    public bool IsLeftOut { get; private set; }

    /// <summary>Whether screen readers pass over it, as over an icon.</summary>
    public bool IsDecoration { get; private set; }

    public bool IsPresentation { get; private set; }

    public bool IsHeading { get; private set; }

    public bool IsNoteMark { get; private set; }

    /// <summary>Whether it is the mark with which the note itself starts.</summary>
    public bool IsMarkInNote { get; private set; }

    /// <summary>Word and Outlook write an item as a paragraph with a level, in which a span draws the label.</summary>
    public int? ItemDepth { get; private set; }

    public bool IsItemLabel { get; private set; }

    public static HtmlHints Of(ref StructHtmlToken tag)
    {
        var hints = default(HtmlHints);
        for (var index = 0; index < tag.Attributes.Count; index++)
        {
            var attribute = tag.Attributes[index];
            hints.Read(attribute.Name.Memory.Span, attribute.Value.Memory.Span, tag.Name.Memory.Span);
        }

        return hints;
    }

    public static bool Has(string attribute, ref StructHtmlToken tag)
    {
        for (var index = 0; index < tag.Attributes.Count; index++)
        {
            if (tag.Attributes[index].Name.Memory.Span.SequenceEqual(attribute))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The digits at the start of a value, as a browser reads them (HTML, 2.3.4).</summary>
    public static int? Number(ReadOnlySpan<char> value)
    {
        value = value.Trim();
        var digits = value.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? value[..end] : value;
        return int.TryParse(digits, out var number) ? number : null;
    }

    [GeneratedRegex(
        @"(?<![\w-])(display\s*:\s*none|visibility\s*:\s*hidden|mso-element\s*:\s*(header|footer))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex HidingStyle();

    // Links that lead a keyboard past the navigation.
    [GeneratedRegex("skip-?(link|to|nav)|jump-link", RegexOptions.IgnoreCase)]
    private static partial Regex SkipLinkClass();

    private void Read(ReadOnlySpan<char> name, ReadOnlySpan<char> value, ReadOnlySpan<char> element)
    {
        switch (name)
        {
            case "hidden":
                IsLeftOut |= value is not "until-found";
                break;
            case "aria-hidden":
                IsDecoration = value is "true";
                break;
            case "role" or "epub:type":
                IsLeftOut |= value is "navigation" or "search" or "menubar" or "pagebreak" or "doc-pagebreak";
                IsLeftOut |= element is "input" && value is "button";
                IsPresentation |= value is "presentation" or "none";
                IsHeading |= value is "heading";
                IsNoteMark |= value is "noteref" or "doc-noteref";
                break;
            case "style":
                ReadStyle(value);
                break;

            case "class" when element is "a" && SkipLinkClass().IsMatch(value):
                IsLeftOut = true;
                break;

            // LibreOffice marks its notes, headers and footers in these ways.
            case "class":
                IsMarkInNote = value is "sdfootnotesym" or "sdendnotesym";
                IsNoteMark |= IsMarkInNote || value is "sdfootnoteanc" or "sdendnoteanc";
                break;
            case "title":
                IsLeftOut |= element is "div" && value is "header" or "footer";
                break;
        }
    }

    private void ReadStyle(ReadOnlySpan<char> style)
    {
        const string List = "mso-list:",
            Level = " level";
        IsLeftOut |= HidingStyle().IsMatch(style);
        if (style.IndexOf(List, StringComparison.Ordinal) is not (>= 0 and var at))
        {
            return;
        }

        var value = style[(at + List.Length)..].TrimStart();
        IsItemLabel = value.StartsWith("Ignore", StringComparison.Ordinal);
        if (value.IndexOf(Level, StringComparison.Ordinal) is >= 0 and var level)
        {
            ItemDepth = Number(value[(level + Level.Length)..]) - 1;
        }
    }
}
