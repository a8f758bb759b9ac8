using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>Reports the values of controls (ODF 1.3, part 3, 13), which are declared apart from their places.</summary>
internal sealed class OpenDocumentForms(TextSink text, Func<string, string?> attribute)
{
    private const int MostControls = 1 << 14;

    private readonly Dictionary<string, (bool? IsChecked, string? Words)> _controls = [];
    private string? _listId;

    /// <summary>Looks at the element that starts.</summary>
    public void Read(string name, string? parent)
    {
        if (parent is "form" && _controls.Count < MostControls && attribute("id") is { } id)
        {
            _listId = id;
            var isChecked = attribute("current-state") is "checked" || attribute("current-selected") is "true";
            if (name is "checkbox" or "radio")
            {
                _controls[id] = (isChecked, attribute("label"));
            }
            else if (name is "fixed-text")
            {
                _controls[id] = (null, attribute("label"));
            }
            else if (name is not "password")
            {
                _controls[id] = (null, attribute("current-value"));
            }
        }
        else if (name is "option" && _listId is not null && attribute("current-selected") is "true")
        {
            _controls[_listId] = (null, attribute("label"));
        }
        else if (name is "control" && _controls.Remove(attribute("control") ?? "", out var control))
        {
            if (control.IsChecked is { } isChecked)
            {
                text.MarkCheckBox(isChecked);
            }

            text.MarkText($" {control.Words} ");
        }
        else if (name is "param" && attribute("name") is "Checkbox_Checked")
        {
            // LibreOffice keeps the check box of a file from Word as a field.
            text.MarkCheckBox(attribute("value") is "true");
        }
    }
}
