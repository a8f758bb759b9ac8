using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>The options of <c>index</c> that stand for options of its pipeline's <c>attachment</c> step.</summary>
internal sealed record ReadingChoices
{
    public static ReadingChoices None { get; } = new();

    /// <summary>With <see cref="OcrMode.Off"/>, the step decides.</summary>
    public OcrMode Ocr { get; init; } = OcrMode.Off;

    /// <summary>Tesseract's names, with a plus between them. Null leaves them to the step.</summary>
    public string? OcrLanguages { get; init; }

    /// <summary>Beyond those that the step writes.</summary>
    public FieldSet Fields { get; init; }

    /// <summary>Null leaves them to the step.</summary>
    public PassageOptions? Passages { get; init; }

    /// <summary>Has a step write these fields beside its own.</summary>
    /// <returns>Whether that has changed it.</returns>
    public static bool AddFields(StepDefinition step, FieldSet fields)
    {
        var own = Reading.FieldsOf(step);
        if (own.With(fields) == own)
        {
            return false;
        }

        ((MapValue)step.Body)["properties"] = new ListValue(
            ResultFields.NamesOf(own.With(fields)).Select(name => (Value)name)
        );
        return true;
    }

    public void ApplyTo(StepDefinition step)
    {
        var options = (MapValue)step.Body;
        AddFields(step, Fields);
        if (Ocr is not OcrMode.Off)
        {
            options["ocr"] = Ocr is OcrMode.Always ? (Value)"always" : true;
        }

        if (OcrLanguages is not null)
        {
            options["ocr_languages"] = OcrLanguages;
        }

        if (Passages is not null)
        {
            (options["passage_chars"], options["passage_overlap"]) = (Passages.MaxChars, Passages.Overlap);
        }
    }
}
