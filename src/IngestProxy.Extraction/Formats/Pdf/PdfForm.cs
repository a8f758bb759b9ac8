using System.Globalization;
using IngestProxy.Extraction.Formats.Pdf.Layout.Sources;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// An interactive form (ISO 32000-1, 12.7), as Tika writes it: a line <c>name: value</c> for each field.
/// </summary>
internal static class PdfForm
{
    /// <param name="form">The form.</param>
    /// <param name="placed">The fields that the structure has on their pages, and does not get again.</param>
    /// <param name="context">Where to write.</param>
    public static void Write(PdfDictionary form, IReadOnlySet<PdfDictionary>? placed, ExtractionContext context)
    {
        // The fields of a form with XFA only mirror it.
        var isOnPages = placed is { Count: > 0 };
        if (isOnPages)
        {
            context.Text.MarkPlainOnlyStart();
        }

        var hasXfa = XfaForm.TryWrite(form, context);
        if (isOnPages)
        {
            context.Text.MarkPlainOnlyEnd();
        }

        if (hasXfa)
        {
            return;
        }

        foreach (var field in PdfDictionary.Walk(form.Dictionaries("Fields"), node => node.Dictionaries("Kids")))
        {
            if (context.Text.IsFull)
            {
                return;
            }

            if (field.Text("T") is not { } name)
            {
                continue;
            }

            if (FormFields.Inherited(field, "FT") is "Sig")
            {
                WriteSignature(field.Dictionary("V"), context.Text);
                continue;
            }

            var value = ValueOf(field, context.Budget);
            var isPlainOnly = string.IsNullOrEmpty(value) || placed?.Contains(field) == true;
            if (isPlainOnly)
            {
                context.Text.AppendPlainOnly($"\t{name}: {value}\n");
            }
            else
            {
                context.Text.AppendBlock($"\t{name}: {value}");
            }
        }
    }

    private static string? ValueOf(PdfDictionary field, ExtractionBudget budget)
    {
        if (field.Dictionaries("Kids").Any(kid => kid["T"] is not null))
        {
            return null;
        }

        var holder = FormFields.HolderOf(field, "V") ?? field;
        return FormFields.Inherited(field, "FT") switch
        {
            "Ch" => $"[{string.Join(", ", holder.Items("V").Select(PdfStrings.TextOf))}]",
            "Btn" when FormFields.IsPushButton(field) => null,

            // 12.7.4.2.3: with Opt, a button's state is an index into it.
            "Btn"
                when int.TryParse(holder.Name("V"), CultureInfo.InvariantCulture, out var index)
                    && field.Items("Opt").ElementAtOrDefault(index) is byte[] option => PdfStrings.TextOf(option),
            "Btn" => holder.Text("V") ?? "Off",
            _ => FormFields.TextIn(holder, budget),
        };
    }

    private static void WriteSignature(PdfDictionary? signature, TextSink text)
    {
        if (signature is null)
        {
            return;
        }

        var date = Dates
            .ParseCompact(signature.Text("M"))
            ?.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
        string?[] details =
        [
            signature.Text("ContactInfo"),
            date?.Remove(date.Length - 3, 1),
            signature.Text("Location"),
            signature.Text("Name"),
            signature.Text("Reason"),
        ];
        foreach (var detail in details.Where(detail => !string.IsNullOrEmpty(detail)))
        {
            text.AppendBlock("\t" + detail);
        }
    }
}
