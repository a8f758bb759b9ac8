using System.Globalization;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>An interactive form (ISO 32000-1, 12.7), as Tika writes it: a line <c>name: value</c> for each field.</summary>
internal static class PdfForm
{
    private const int PushButtonFlag = 1 << 16, MaxInheritance = 32;

    public static void Write(PdfDictionary form, ExtractionContext context)
    {
        // The fields of a form with XFA only mirror it.
        if (XfaForm.TryWrite(form, context)) return;
        foreach (var field in PdfDictionary.Walk(form.Dictionaries("Fields"), node => node.Dictionaries("Kids")))
        {
            if (context.Text.IsFull) return;
            if (field.Text("T") is not { } name) continue;
            if (Inherited(field, "FT") is "Sig") WriteSignature(field.Dictionary("V"), context.Text);
            else context.Text.AppendBlock($"\t{name}: {ValueOf(field, context.Budget)}");
        }
    }

    private static string? ValueOf(PdfDictionary field, ExtractionBudget budget)
    {
        if (field.Dictionaries("Kids").Any(kid => kid["T"] is not null)) return null;
        var holder = Ancestry(field).FirstOrDefault(node => node["V"] is not null) ?? field;
        return Inherited(field, "FT") switch
        {
            "Ch" => $"[{string.Join(", ", holder.Items("V").Select(PdfStrings.TextOf))}]",
            "Btn" when Inherited(field, "Ff") is long flags && (flags & PushButtonFlag) != 0 => null,

            // 12.7.4.2.3: with Opt, a button's state is an index into it.
            "Btn" when int.TryParse(holder.Name("V"), CultureInfo.InvariantCulture, out var index)
                && field.Items("Opt").ElementAtOrDefault(index) is byte[] option => PdfStrings.TextOf(option),
            "Btn" => holder.Text("V") ?? "Off",
            _ when holder["V"] is PdfDictionary stream => PdfStrings.TextOf(PdfStreams.ReadText(stream, budget)),
            _ => holder.Text("V"),
        };
    }

    private static void WriteSignature(PdfDictionary? signature, TextSink text)
    {
        if (signature is null) return;
        var date = Dates.ParseCompact(signature.Text("M"))?.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
        string?[] details =
        [
            signature.Text("ContactInfo"), date?.Remove(date.Length - 3, 1), signature.Text("Location"), signature.Text("Name"),
            signature.Text("Reason"),
        ];
        foreach (var detail in details.Where(detail => !string.IsNullOrEmpty(detail))) text.AppendBlock("\t" + detail);
    }

    private static object? Inherited(PdfDictionary field, string key) =>
        Ancestry(field).Select(node => node[key]).FirstOrDefault(value => value is not null);

    private static IEnumerable<PdfDictionary> Ancestry(PdfDictionary field) =>
        PdfDictionary.Walk([field], node => node.Dictionaries("Parent")).Take(MaxInheritance);
}
