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
/// <param name="context">Gives the request's workers and the operator's rules.</param>
/// <param name="warn">Adds a <c>Warning</c> header to the answer.</param>
/// <param name="observer">The observer of the document that holds the files.</param>
internal sealed class AttachmentReader(IngestContext context, Action<string> warn, IDocumentObserver observer)
{
    private const string Base64Key = "base64";
    private const string TypeKey = "_content_type";
    private const string NameKey = "_name";
    private const string LanguageKey = "_language";
    private const string LimitKey = "_indexed_chars";
    private const string DetectKey = "_detect_language";

    private static readonly FieldSet ExtractedFields = FieldSet.Of(
        Field.Content,
        Field.Title,
        Field.Author,
        Field.Keywords,
        Field.Date,
        Field.ContentType
    );

    /// <summary>The budget that the texts of all the document's files count against.</summary>
    public DocumentBudget Budget { get; } = new(context.Limits);

    /// <param name="value">Base64, bytes, or an object with <c>_content</c>.</param>
    /// <param name="path">The field's path, for messages.</param>
    /// <param name="settings">The attachment settings of the index.</param>
    /// <param name="isMerged">Whether the result is merged into an earlier one, of which nothing may be left.</param>
    /// <exception cref="IngestException">
    /// The value is malformed, or the file cannot be read and the settings do not ignore errors.
    /// </exception>
    public async ValueTask<MapValue> ReadAsync(Value value, string path, AttachmentSettings settings, bool isMerged)
    {
        var stored = value as MapValue ?? new MapValue { [AttachmentMapping.ContentKey] = value };
        var content = ContentOf(stored, path);
        var type = TextOption(stored, TypeKey, path);
        var name = TextOption(stored, NameKey, path);
        var language = TextOption(stored, LanguageKey, path);
        var detect =
            language is null
            && (Option(stored, DetectKey, AttachmentSettings.AsBoolean, path) ?? settings.DetectLanguage);
        var request = new ExtractionRequest
        {
            Name = Path.HasExtension(name) ? name : FileNames.ExampleOf(type) ?? name,
            MaxChars = Option(stored, LimitKey, AttachmentSettings.AsInteger, path) ?? settings.IndexedChars,
            Fields = detect ? ExtractedFields.With(Field.Language) : ExtractedFields,
        };

        // The mapping has no sub-field for a rule's further properties.
        request = context.Rules.Apply(request, [RuleSet.MappingTypeId]) with { Fields = request.Fields };

        ClearEarlierValues(stored, isMerged);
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

    private static Value ContentOf(MapValue stored, string path)
    {
        var given = stored[AttachmentMapping.ContentKey];
        var content = given is MapValue wrapped ? wrapped[Base64Key] : given;
        return content switch
        {
            null or NullValue => throw AttachmentMapping.Malformed("No content is provided."),
            TextValue or BytesValue => content,
            _ => throw AttachmentMapping.Malformed($"the content of field [{path}] must be base64"),
        };
    }

    // In a merge, only an explicit null replaces the value that is already stored.
    private static void ClearEarlierValues(MapValue stored, bool isMerged)
    {
        Value? cleared = isMerged ? NullValue.Instance : null;
        foreach (var key in (string[])[TypeKey, NameKey, LanguageKey, LimitKey, DetectKey])
        {
            stored[key] ??= cleared;
        }

        foreach (var (subField, _) in AttachmentMapping.SubFields)
        {
            stored[subField] = cleared;
        }
    }

    private static string? TextOption(MapValue stored, string key, string path)
    {
        var value = stored[key];
        if (value is null or NullValue)
        {
            return null;
        }

        return value.AsText() ?? throw AttachmentMapping.Malformed($"[{key}] of field [{path}] must be a string");
    }

    private static T? Option<T>(MapValue stored, string key, Func<Value, T?> read, string path)
        where T : struct
    {
        var value = stored[key];
        if (value is null or NullValue)
        {
            return null;
        }

        var expected = typeof(T) == typeof(bool) ? "true or false" : "an integer";
        return read(value) ?? throw AttachmentMapping.Malformed($"[{key}] of field [{path}] must be {expected}");
    }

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
