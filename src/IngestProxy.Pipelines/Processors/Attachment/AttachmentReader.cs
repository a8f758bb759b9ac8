using IngestProxy.Extraction;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Rules;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary>
/// Turns one value of an attachment field into the object that is stored: its sub-fields, beside the keys that were
/// sent.
/// </summary>
/// <param name="context">The request's way to the workers, and the rules.</param>
/// <param name="warn">Adds a <c>Warning</c> header to the answer.</param>
/// <param name="observer">Of the document that holds the files.</param>
internal sealed class AttachmentReader(IngestContext context, Action<string> warn, IDocumentObserver observer)
{
    private const string Base64Key = "base64";
    private const string TypeKey = "_content_type",
        NameKey = "_name",
        LanguageKey = "_language";
    private const string LimitKey = "_indexed_chars",
        DetectKey = "_detect_language";

    private static readonly FieldSet FromTheFile = FieldSet.Of(
        Field.Content,
        Field.Title,
        Field.Author,
        Field.Keywords,
        Field.Date,
        Field.ContentType
    );

    /// <summary>For the texts of all the files that this reads.</summary>
    public DocumentBudget Budget { get; } = new(context.Limits);

    /// <param name="value">Base64, bytes, or an object with <c>_content</c>.</param>
    /// <param name="path">The field, for messages.</param>
    /// <param name="settings">Of the index.</param>
    /// <param name="isMerged">Whether the result is merged into an earlier one, of which nothing may be left.</param>
    /// <exception cref="IngestException">
    /// The value is wrong, or the file is and the settings do not ignore that.
    /// </exception>
    public async ValueTask<MapValue> ReadAsync(Value value, string path, AttachmentSettings settings, bool isMerged)
    {
        var stored = value as MapValue ?? new MapValue { [AttachmentMapping.ContentKey] = value };
        var content = stored[AttachmentMapping.ContentKey] is MapValue wrapped
            ? wrapped[Base64Key]
            : stored[AttachmentMapping.ContentKey];
        if (content is null or NullValue)
        {
            throw AttachmentMapping.Malformed("No content is provided.");
        }

        if (content is not (TextValue or BytesValue))
        {
            throw AttachmentMapping.Malformed($"the content of field [{path}] must be base64");
        }

        var type = Text(stored, TypeKey, path);
        var name = Text(stored, NameKey, path);
        var language = Text(stored, LanguageKey, path);
        var detect =
            language is null
            && (Option(stored, DetectKey, AttachmentSettings.AsBoolean, path) ?? settings.DetectLanguage);
        var request = new ExtractionRequest
        {
            Name = Path.HasExtension(name) ? name : FileNames.ExampleOf(type) ?? name,
            MaxChars = Option(stored, LimitKey, AttachmentSettings.AsInteger, path) ?? settings.IndexedChars,
            Fields = detect ? FromTheFile.With(Field.Language) : FromTheFile,
        };

        // The mapping has no sub-field for a rule's further properties.
        request = context.Rules.Apply(request, [RuleSet.MappingTypeId]) with { Fields = request.Fields };

        foreach (var key in (string[])[TypeKey, NameKey, LanguageKey, LimitKey, DetectKey])
        {
            stored[key] ??= isMerged ? NullValue.Instance : null;
        }

        foreach (var (subField, _) in AttachmentMapping.SubFields)
        {
            stored[subField] = isMerged ? NullValue.Instance : null;
        }

        observer.StartFile(name);
        await ExtractIntoAsync(stored, content, request, path, settings);
        foreach (var (subField, given) in new[] { ("content_type", type), ("name", name), ("language", language) })
        {
            if (given is not null)
            {
                stored[subField] = given;
            }
        }

        stored[AttachmentMapping.ContentKey] = new MapValue { [Base64Key] = content };
        return stored;
    }

    private static string? Text(MapValue stored, string key, string path) =>
        stored[key] is null or NullValue
            ? null
            : stored[key]!.AsText() ?? throw AttachmentMapping.Malformed($"[{key}] of field [{path}] must be a string");

    private static T? Option<T>(MapValue stored, string key, Func<Value, T?> read, string path)
        where T : struct =>
        stored[key] is null or NullValue
            ? null
            : read(stored[key]!)
                ?? throw AttachmentMapping.Malformed(
                    $"[{key}] of field [{path}] must be {(typeof(T) == typeof(bool) ? "true or false" : "an integer")}"
                );

    private async ValueTask ExtractIntoAsync(
        MapValue stored,
        Value content,
        ExtractionRequest request,
        string path,
        AttachmentSettings settings
    )
    {
        await using Stream file = content is BytesValue raw
            ? new MemoryReadStream(raw.Bytes)
            : new Base64Stream((TextValue)content);
        try
        {
            var result = await context.ReadFileAsync(file, request, Budget);
            observer.ReadFile(result);
            foreach (var (name, found) in ResultFields.Of(result, request))
            {
                stored[name] = (string)found;
            }
        }
        catch (ExtractionException fault) when (settings.IgnoreErrors)
        {
            observer.Ignored(AttachmentProcessor.CauseOf(fault));
            warn($"the file in field [{path}] was indexed without its text: {fault.Message}");
        }
        catch (ExtractionException fault)
        {
            throw AttachmentMapping.Malformed(
                $"Failed to extract the text of field [{path}]",
                AttachmentProcessor.CauseOf(fault)
            );
        }
        catch (IngestException notBase64) when (file is Base64Stream { HasFailed: true })
        {
            throw AttachmentMapping.Malformed($"the content of field [{path}] must be base64", notBase64);
        }

        stored["content_length"] = file is Base64Stream decoded ? decoded.BytesRead : file.Length;
    }
}
