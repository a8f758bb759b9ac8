using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Sources;

/// <summary>The fields of an interactive form (ISO 32000-1, 12.7).</summary>
internal static class FormFields
{
    private const int PushButtonFlag = 1 << 16,
        MaxInheritance = 32;

    public static object? Inherited(PdfDictionary field, string key) => HolderOf(field, key)?[key];

    /// <summary>The field itself or its nearest ancestor that has a value for the key.</summary>
    public static PdfDictionary? HolderOf(PdfDictionary? field, string key)
    {
        for (var depth = 0; field is not null && depth < MaxInheritance; depth++, field = field.Dictionary("Parent"))
        {
            if (field[key] is not null)
            {
                return field;
            }
        }

        return null;
    }

    public static bool IsPushButton(PdfDictionary field) =>
        Inherited(field, "Ff") is long flags && (flags & PushButtonFlag) != 0;

    public static string? TextIn(PdfDictionary holder, ExtractionBudget budget) =>
        holder["V"] is PdfDictionary stream ? PdfStrings.TextOf(PdfStreams.ReadText(stream, budget)) : holder.Text("V");

    /// <summary>What a widget shows of its field: its text, or a check box. Null for a signature.</summary>
    public static string? ShownBy(PdfDictionary widget, ExtractionBudget budget)
    {
        var holder = HolderOf(widget, "V") ?? widget;
        return Inherited(widget, "FT") switch
        {
            "Sig" => null,
            "Ch" => string.Join(", ", holder.Items("V").Select(PdfStrings.TextOf)),
            "Btn" when IsPushButton(widget) => "",
            "Btn" => (widget.Name("AS") ?? holder.Text("V")) is null or "" or "Off" ? "☐" : "☒",
            _ => TextIn(holder, budget) ?? "",
        };
    }
}
