using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>
/// How a pipeline reads files. Each document keeps this, so that a later run knows whether it could give more.
/// </summary>
/// <param name="Ocr">Its mode and languages; empty if it is off.</param>
/// <param name="Passages">Their length and overlap; empty if there are none.</param>
/// <param name="Fields">Those that it writes.</param>
/// <param name="Steps">
/// A hash of all else that it does. Empty stands for whatever the index's own pipeline does now.
/// </param>
internal sealed record Reading(string Ocr, string Passages, FieldSet Fields, string Steps)
{
    private const string Scans = "true";

    // These are told apart one by one, or are kept with each file in another way.
    private static readonly string[] OptionsOutsideHash =
    [
        "ocr",
        "ocr_languages",
        "passage_chars",
        "passage_overlap",
        "properties",
        "charset_field",
    ];

    public static Reading Of(PipelineDefinition pipeline)
    {
        var copy = new PipelineDefinition(pipeline.Body.Copy());
        var readers = ReadersIn(copy);
        var fields = readers.Aggregate(default(FieldSet), (all, step) => all.With(FieldsOf(step)));
        var ocr = string.Join(' ', readers.Select(OcrOf)).Trim();
        var passages = string.Join(
            ' ',
            readers.Where(step => FieldsOf(step).Contains(Field.Passages)).Select(PassagesOf)
        );
        foreach (var step in readers)
        {
            foreach (var option in OptionsOutsideHash)
            {
                ((MapValue)step.Body).Remove(option);
            }
        }

        return new Reading(ocr, passages, fields, HashOf(copy));
    }

    /// <summary>The <c>attachment</c> steps.</summary>
    public static List<StepDefinition> ReadersIn(PipelineDefinition pipeline) =>
        [.. pipeline.Flatten().Where(step => step is { Type: ExtractionProcessors.Attachment, Body: MapValue })];

    public static FieldSet FieldsOf(StepDefinition step) =>
        step["properties"] is { } names
            ? FieldSet.Of(names.Strings().Select(ResultFields.Find).OfType<Field>())
            : ResultFields.Default;

    /// <summary>Of its steps. The cluster may give their keys back in another order.</summary>
    public static string HashOf(PipelineDefinition pipeline)
    {
        var steps = new ListValue { StepDefinition.ToList(pipeline.Steps), StepDefinition.ToList(pipeline.OnFailure) };
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Sorted(steps).ToString())))[..12];
    }

    /// <param name="stored">What <see cref="ToString"/> gave, or null for a document from before that was kept.</param>
    public static Reading Parse(string? stored) =>
        stored?.Split(';') is [var ocr, var passages, var names, var steps, ..]
            ? new Reading(ocr, passages, FieldSet.Of(names.Split(',').Select(ResultFields.Find).OfType<Field>()), steps)
            : new Reading("", "", IndexFormat.FirstFields, "");

    /// <summary>
    /// Whether this could give more than a file has. An option that is dropped takes nothing from a file.
    /// </summary>
    /// <param name="file">As the index holds it.</param>
    /// <param name="isOwnPipeline">
    /// Whether this is the reading of the index's own pipeline, with or without choices.
    /// </param>
    public bool MayAddTo(StoredFile file, bool isOwnPipeline)
    {
        var before = file.Reading;
        var hasOtherSteps = before.Steps == "" ? !isOwnPipeline : before.Steps != Steps;
        if (hasOtherSteps)
        {
            return true;
        }

        if (file.Error is not null)
        {
            return false;
        }

        // Every index has gaps now. They alone are not worth reading all of an older one again.
        var had = before.Fields.With(Field.Gaps).With(Field.Passages);
        var addsPassages = Passages != "" && Passages != before.Passages && file.HasText;
        return had.With(Fields) != had || addsPassages || OcrMayAddTo(file);
    }

    public override string ToString() => $"{Ocr};{Passages};{string.Join(',', ResultFields.NamesOf(Fields))};{Steps}";

    private static string OcrOf(StepDefinition step)
    {
        if (step["ocr"] is not { } mode || mode == BoolValue.False)
        {
            return "";
        }

        var languages = string.Join('+', step["ocr_languages"]?.Strings() ?? []);
        return $"{mode.AsText()?.ToLowerInvariant() ?? Scans} {languages}".Trim();
    }

    private static string PassagesOf(StepDefinition step) =>
        $"{step["passage_chars"] ?? PassageOptions.Default.MaxChars} "
        + $"{step["passage_overlap"] ?? PassageOptions.Default.Overlap}";

    private static Value Sorted(Value value) =>
        value switch
        {
            MapValue map => new MapValue(
                new OrderedDictionary<string, Value>(
                    map.OrderBy(member => member.Key, StringComparer.Ordinal)
                        .Select(member => KeyValuePair.Create(member.Key, Sorted(member.Value)))
                )
            ),
            ListValue list => new ListValue(list.Select(Sorted)),
            _ => value,
        };

    // Most formats may hold a picture. Of a PDF that was read without OCR, its gaps say whether it has a scan.
    private bool OcrMayAddTo(StoredFile file)
    {
        if (
            Ocr == ""
            || Ocr == file.Reading.Ocr
            || file.ContentType?.StartsWith("text/", StringComparison.Ordinal) == true
        )
        {
            return false;
        }

        var readsOnlyScans = Ocr.StartsWith(Scans, StringComparison.Ordinal);
        var knowsItsScans =
            file is { ContentType: "application/pdf", Reading.Ocr: "" } && file.Reading.Fields.Contains(Field.Gaps);
        return !(readsOnlyScans && knowsItsScans) || file.Gaps.Contains("needs_ocr");
    }
}
