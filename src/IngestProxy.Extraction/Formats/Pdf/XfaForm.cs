using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Xml;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// An XML form (ISO 32000-1, 12.7.8): the template's own text, then each field's label with the data of that name.
/// </summary>
internal sealed class XfaForm(XmlReader xml, ExtractionContext context)
{
    private const string TemplateNamespace = "http://www.xfa.org/schema/xfa-template";
    private const string DataNamespace = "http://www.xfa.org/schema/xfa-data/";

    private readonly OrderedDictionary<string, string> _labels = [];
    private readonly Dictionary<string, List<string>> _values = [];

    /// <returns>False, with nothing written, if the form has no XFA or it is malformed.</returns>
    public static bool TryWrite(PdfDictionary form, ExtractionContext context)
    {
        using var packets = new Spool();
        foreach (var packet in form.Dictionaries("XFA"))
        {
            packets.Write(PdfStreams.ReadText(packet, context.Budget));
        }

        if (packets.Length == 0)
        {
            return false;
        }

        var start = context.Text.Position;
        try
        {
            using var reader = XmlSource.Open(packets.Complete());
            new XfaForm(reader, context).Write();
            return true;
        }
        catch (XmlException)
        {
            context.Text.Rewind(start);

            // The form's fields mirror it, if it has any.
            if (!form.Dictionaries("Fields").Any())
            {
                context.Budget.NoteGap(Gaps.Damaged);
            }

            return false;
        }
    }

    private void Write()
    {
        while (!context.Text.IsFull && xml.Read())
        {
            context.Budget.ReportProgress();
            if (xml.NodeType is not XmlNodeType.Element)
            {
                continue;
            }

            if (Is("field", TemplateNamespace))
            {
                ReadField();
            }
            else if (Is("data", DataNamespace))
            {
                ReadData();
            }
            else if (HoldsText(xml.LocalName))
            {
                context.Text.AppendBlock(ReadText());
            }
        }

        foreach (var (name, label) in _labels)
        {
            // A row of a table repeats its fields' names.
            foreach (var value in _values.GetValueOrDefault(name) ?? [""])
            {
                context.Text.AppendBlock($"\t{label}: {value}");
            }
        }
    }

    private static bool HoldsText(string element) =>
        element is "text" or "exData" or "speak" or "toolTip" or "contents-richtext";

    private bool Is(string name, string space) =>
        xml.LocalName == name && xml.NamespaceURI.StartsWith(space, StringComparison.Ordinal);

    private void ReadField()
    {
        var name = xml.GetAttribute("name") ?? "";
        var toolTip = "";
        foreach (var node in Content())
        {
            if (node is XmlNodeType.Element && xml.LocalName is "toolTip")
            {
                toolTip = ReadText();
            }
        }

        _labels[name] = toolTip is "" ? name : toolTip;
    }

    private void ReadData()
    {
        var names = new Stack<string>([""]);
        foreach (var node in Content())
        {
            // Rich text belongs to the element around it.
            if (node is XmlNodeType.Element && xml.NamespaceURI is "http://www.w3.org/1999/xhtml")
            {
                AddValue(names.Peek(), ReadText());
            }
            else if (node is XmlNodeType.Element && !xml.IsEmptyElement)
            {
                names.Push(xml.LocalName);
            }
            else if (node is XmlNodeType.EndElement)
            {
                names.Pop();
            }
            else if (node is XmlNodeType.Text or XmlNodeType.CDATA && !IsPicture())
            {
                AddValue(names.Peek(), xml.Value);
            }
        }
    }

    // An image field's data is base64, of which nobody searches a word.
    private bool IsPicture() => xml.Value.Length > 1024 && !xml.Value.Contains(' ') && Base64.IsValid(xml.Value);

    private void AddValue(string name, string value)
    {
        if (!_values.TryAdd(name, [value]))
        {
            _values[name].Add(value);
        }
    }

    private string ReadText()
    {
        var text = new StringBuilder();
        foreach (var node in Content())
        {
            if (xml.IsOnText())
            {
                text.Append(xml.Value);
            }
            else if (xml.LocalName is "br" || (node is XmlNodeType.EndElement && xml.LocalName is "p"))
            {
                text.Append('\n');
            }
        }

        return text.ToString().Trim();
    }

    /// <summary>Moves through what the current element holds, and ends on its end tag.</summary>
    private IEnumerable<XmlNodeType> Content()
    {
        if (xml.IsEmptyElement)
        {
            yield break;
        }

        for (var depth = xml.Depth; xml.Read() && xml.Depth > depth; )
        {
            yield return xml.NodeType;
        }
    }
}
