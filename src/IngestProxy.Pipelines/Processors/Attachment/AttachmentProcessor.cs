using IngestProxy.Extraction;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary><c>attachment</c>: writes the text and the properties of the file in a field.</summary>
internal sealed class AttachmentProcessor : IProcessor
{
    private readonly FieldPath _field;
    private readonly FieldPath _target;
    private readonly FieldPath? _nameField;
    private readonly FieldPath? _limitField;
    private readonly FieldPath? _passwordField;
    private readonly FieldPath? _charsetField;
    private readonly ExtractionRequest _request;
    private readonly string _ocrLanguages;
    private readonly int _maxFieldBytes;
    private readonly bool _ignoreMissing;
    private readonly bool _removeBinary;

    public AttachmentProcessor(ProcessorConfig config)
    {
        _field = config.RequiredPath("field");
        _target = config.OptionalPath("target_field") ?? new FieldPath("attachment");
        _nameField = config.OptionalPath("resource_name");
        _limitField = config.OptionalPath("indexed_chars_field");
        _passwordField = config.OptionalPath("password_field");
        _charsetField = config.OptionalPath("charset_field");
        _ignoreMissing = config.Flag("ignore_missing");
        _removeBinary = config.Flag("remove_binary");
        _maxFieldBytes = config.OptionalInt32("max_field_bytes") ?? -1;
        if (_maxFieldBytes < -1)
        {
            throw config.Error("max_field_bytes", $"illegal value [{_maxFieldBytes}]. must be -1 or higher.");
        }

        var charset = config.OptionalString("charset");
        if (charset is not null && Charset.FromLabel(charset) is null)
        {
            throw config.Error("charset", UnknownCharset(charset));
        }

        _ocrLanguages = AttachmentOcr.ReadLanguages(config);
        var ocr = AttachmentOcr.ReadMode(config);
        _request = new ExtractionRequest
        {
            MaxChars = config.OptionalInt32("indexed_chars") ?? ExtractionRequest.DefaultMaxChars,
            Fields = AttachmentProperties.Read(config),
            Passages = AttachmentProperties.ReadPassageOptions(config),
            Charset = charset,
            OcrLanguages = ocr == OcrMode.Off ? null : _ocrLanguages,
            OcrReadsAllPictures = ocr == OcrMode.Always,
        };
    }

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var password = TakePassword(document);
        var content = document.Get(_field, _ignoreMissing);
        var name = _nameField is null ? null : document.GetText(_nameField, ignoreMissing: true);
        if (content is null && _ignoreMissing)
        {
            return;
        }

        var fileObject = FileObject.In(content);
        name ??= fileObject?.Name;
        document.Observer?.StartFile(name);
        await using var file = Open(fileObject?.Content ?? content);
        var request = _request with
        {
            Name = name,
            Password = password,
            MaxChars = LimitFromDocument(document) ?? fileObject?.MaxChars ?? _request.MaxChars,
            Charset = CharsetFromDocument(document) ?? _request.Charset,
            GuessesLanguage = document.NeedsLanguage,
        };
        request = context.Rules.Apply(request, document.RunningPipelines, _ocrLanguages).WithListLimits();
        var result = await ExtractAsync(file, request, document, context);
        document.Observer?.ReadFile(result);
        document.Set(_target, ToValue(ResultFields.Of(result, request)));
        if (_removeBinary)
        {
            document.Remove(_field);
        }
    }

    /// <summary>
    /// Says why a file could not be read, as an error's cause. Applications test for
    /// <c>encrypted_document_exception</c>, which is Tika's type.
    /// </summary>
    public static IngestException CauseOf(ExtractionException fault) =>
        new(
            fault.Failure switch
            {
                ExtractionFailure.Locked => "encrypted_document_exception",
                ExtractionFailure.LimitExceeded => "extraction_limit_exception",
                ExtractionFailure.NotInstalled => "ocr_not_installed_exception",
                ExtractionFailure.Crashed => "parser_crashed_exception",
                ExtractionFailure.Forbidden => "forbidden_type_exception",
                ExtractionFailure.Bug => "parser_bug_exception",
                _ => "unreadable_document_exception",
            },
            fault.Message
        )
        {
            FileFault = fault,
        };

    private static string UnknownCharset(string name) =>
        $"illegal value [{name}]. must be a charset such as [shift_jis].";

    // The password is removed before anything can fail, so that no on_failure handler goes on to index it.
    private string? TakePassword(IngestDocument document)
    {
        if (_passwordField is null)
        {
            return null;
        }

        var password = document.Get(_passwordField, ignoreMissing: true);
        document.Remove(_passwordField, ignoreMissing: true);
        return password switch
        {
            null => null,
            TextValue text => text.Text,
            NumberValue => password.ToString(),
            _ => throw IngestDocument.WrongType(_passwordField, password, "java.lang.String"),
        };
    }

    private static MapValue ToValue(IEnumerable<(string Name, object Value)> members)
    {
        var fields = new MapValue();
        foreach (var (name, value) in members)
        {
            fields[name] = ToValue(value);
        }

        return fields;
    }

    private static Value ToValue(object value) =>
        value switch
        {
            string text => text,
            int number => NumberValue.OfLong(number),
            bool truth => truth,
            List<object> items => new ListValue(items.Select(ToValue)),
            _ => ToValue((IEnumerable<(string, object)>)value),
        };

    private Stream Open(Value? content)
    {
        if (content is null)
        {
            throw IngestException.IllegalArgument($"field [{_field}] is null, cannot parse.");
        }

        if (content is not (TextValue or BytesValue))
        {
            throw IngestException.IllegalArgument(
                $"Content field [{_field}] of unknown type [{content.JavaType}], must be string or byte array"
            );
        }

        if (_maxFieldBytes >= 0)
        {
            CheckFieldSize(content);
        }

        return content is BytesValue raw ? new MemoryReadStream(raw.Bytes) : new Base64Stream((TextValue)content);
    }

    private void CheckFieldSize(Value content)
    {
        var size = content is BytesValue raw ? raw.Bytes.Length : ((TextValue)content).Length;
        if (size > _maxFieldBytes)
        {
            throw IngestException.Parse(
                $"field [{_field}] has an attachment field size of [{size}] bytes "
                    + $"exceeding the maximum allowed processor size of [{_maxFieldBytes}] bytes"
            );
        }
    }

    private string? CharsetFromDocument(IngestDocument document)
    {
        var name = _charsetField is null ? null : document.GetText(_charsetField, ignoreMissing: true);
        if (string.IsNullOrEmpty(name))
        {
            return null;
        }

        if (Charset.FromLabel(name) is not null)
        {
            return name;
        }

        throw IngestException.IllegalArgument($"field [{_charsetField}] has an {UnknownCharset(name)}");
    }

    private int? LimitFromDocument(IngestDocument document)
    {
        if (_limitField is null)
        {
            return null;
        }

        return document.Get(_limitField, ignoreMissing: true) switch
        {
            null => null,
            NumberValue { Int64: >= int.MinValue and <= int.MaxValue and var limit } => (int)limit,
            var other => throw IngestDocument.WrongType(_limitField, other, "java.lang.Integer"),
        };
    }

    private async Task<ExtractionResult> ExtractAsync(
        Stream file,
        ExtractionRequest request,
        IngestDocument document,
        IngestContext context
    )
    {
        try
        {
            return await context.ReadFileAsync(file, request, context.BudgetOf(document));
        }
        catch (ExtractionException fault)
        {
            throw IngestException.Parse($"Error parsing document in field [{_field}]", CauseOf(fault));
        }
    }
}
