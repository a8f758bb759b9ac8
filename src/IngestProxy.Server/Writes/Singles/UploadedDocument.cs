using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Writes.Singles;

/// <summary>The document that an upload stands for: the file as bytes, its name, and the form's other fields.</summary>
internal sealed class UploadedDocument
{
    private const string FieldParameter = "field";
    private const string NameParameter = "name";
    private const string NameFieldParameter = "name_field";

    private readonly FileForm _form;
    private readonly FieldPath _field;
    private readonly FieldPath? _nameField;
    private readonly string? _givenName;

    /// <exception cref="IngestException">A parameter names no field of a document.</exception>
    public UploadedDocument(FileForm form, RequestTarget asked)
    {
        _form = form;
        _field = PathOf(FieldParameter, asked[FieldParameter] ?? "data");
        var nameField = asked[NameFieldParameter] ?? "name";
        _nameField = nameField is "" ? null : PathOf(NameFieldParameter, nameField);
        _givenName = asked[NameParameter] is { Length: > 0 } name ? name : null;
        var hasName = (_givenName ?? form.Name) is not null;
        var nameOverwritesFile = hasName && _nameField is not null && Overlap(_field, _nameField);
        if (nameOverwritesFile)
        {
            throw IngestException.IllegalArgument(
                $"[{FieldParameter}] and [{NameFieldParameter}] must name different fields"
            );
        }
    }

    /// <summary>The form's other fields, as JSON.</summary>
    public ReadOnlyMemory<byte> OtherFields =>
        _form.Document.Span.Trim(" \t\r\n"u8).IsEmpty ? "{}"u8.ToArray() : _form.Document;

    /// <summary>The target without the parameters that only an upload has.</summary>
    public static RequestTarget WithoutOwnParameters(RequestTarget target) =>
        target.With(FieldParameter, null).With(NameParameter, null).With(NameFieldParameter, null);

    /// <summary>Why the file must not be written under this plan; null if something would read it.</summary>
    public IngestException? FindObjection(WritePlan plan)
    {
        if (plan.NamesMissingPipeline)
        {
            return IngestException.IllegalArgument($"pipeline with id [{plan.FirstId}] does not exist");
        }

        if (IsReadByStep(plan) || IsReadByMapping(plan))
        {
            return null;
        }

        var cause = plan.RunsSteps
            ? $"no step of its pipeline reads the field [{_field}]. "
                + $"Name the field that one reads with ?{FieldParameter}=, or store"
            : "the write has no pipeline with an [attachment] or [xml] step. Store";
        return IngestException.IllegalArgument(
            $"nothing would read this file in index [{plan.Destination.Index}]: "
                + $"{cause} a pipeline with PUT /_ingest/pipeline/files "
                + $$$"""{"processors":[{"attachment":{"field":"{{{_field}}}","remove_binary":true}}]}"""
                + " and name it with ?pipeline=files or as the index's default_pipeline"
        );
    }

    /// <param name="plan">The plan of the write, if it is known.</param>
    /// <returns>A new document for each call.</returns>
    /// <exception cref="IngestException">The form's other fields are wrong.</exception>
    public MapValue Build(WritePlan? plan)
    {
        var document = new IngestDocument(ReadOtherFields(), new MapValue());
        if (document.Find(_field) is not null)
        {
            throw IngestException.IllegalArgument(
                $"the form's part [document] has the field [{_field}], which gets the file"
            );
        }

        // A name among the other fields outranks the form's name for the file, but not the parameter.
        var statedName = _nameField is null ? null : document.Find(_nameField);
        var name = _givenName ?? statedName?.AsText() ?? _form.Name;
        var documentLacksName = _givenName is not null || statedName is null;
        if (_nameField is not null && name is not null && documentLacksName)
        {
            document.Set(_nameField, name);
        }

        Value file = new BytesValue(_form.File);
        var takesName = name is not null && plan is not null && IsReadByMapping(plan) && !IsReadByStep(plan);
        document.Set(
            _field,
            takesName ? new MapValue { [AttachmentMapping.ContentKey] = file, ["_name"] = name! } : file
        );
        if (Marker.IsIn(document.Source))
        {
            throw Marker.SentByClient();
        }

        return document.Source;
    }

    // Two paths overlap if they are the same, or one lies inside the other.
    private static bool Overlap(FieldPath first, FieldPath second) =>
        first.Parts.CommonPrefixLength(second.Parts) == Math.Min(first.Parts.Length, second.Parts.Length);

    private static FieldPath PathOf(string parameter, string text)
    {
        var path = new FieldPath(text);
        if (!path.IsOrdinary || path.InIngest)
        {
            throw IngestException.IllegalArgument(
                $"[{parameter}] must name a field of the document, and [{text}] does not"
            );
        }

        return path;
    }

    private MapValue ReadOtherFields()
    {
        try
        {
            return JsonReader.ReadObject(OtherFields);
        }
        catch (IngestException cause)
        {
            throw IngestException.Parse("the form's part [document] is not a JSON object", cause);
        }
    }

    private bool IsReadByMapping(WritePlan plan) => plan.Attachments?.Fields.ContainsKey(_field.Text) == true;

    private bool IsReadByStep(WritePlan plan)
    {
        var fileAlone = new IngestDocument(new MapValue(), new MapValue());
        fileAlone.Set(_field, new BytesValue(_form.File));
        return plan.FindsFileIn(fileAlone.Source);
    }
}
