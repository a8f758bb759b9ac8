using AngleSharp.Html.Parser.Tokens.Struct;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>Reports the values that the controls of a form show (HTML, 4.10).</summary>
internal sealed class HtmlControls(TextSink text)
{
    private readonly List<string> _chosen = [];
    private string? _first;
    private bool _isSelected;

    public void MarkInput(ref StructHtmlToken tag)
    {
        var type = tag.GetAttribute("type").ToString().ToLowerInvariant();
        if (type is "checkbox" or "radio")
        {
            text.MarkCheckBox(HtmlHints.Has("checked", ref tag));
        }
        else if (type is not ("hidden" or "password" or "submit" or "reset" or "button" or "image" or "file"))
        {
            text.MarkText($" {tag.GetAttribute("value").Memory.Span} ");
        }
    }

    public void StartSelect()
    {
        _chosen.Clear();
        _first = null;
        text.MarkPlainOnlyStart();
    }

    public void StartOption(ref StructHtmlToken tag) => _isSelected = HtmlHints.Has("selected", ref tag);

    /// <param name="start">The length of the plain text at the option's start.</param>
    public void EndOption(int start)
    {
        if (_isSelected)
        {
            _chosen.Add(text.TextFrom(start).Trim());
        }
        else
        {
            _first ??= text.TextFrom(start);
        }
    }

    public void EndSelect()
    {
        text.MarkPlainOnlyEnd();
        text.MarkText($" {(_chosen.Count > 0 ? string.Join(", ", _chosen) : _first)} ");
        _chosen.Clear();
    }
}
