using System.Text;
using IngestProxy.Http;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Routes;

/// <summary>
/// The parameters and headers of <c>/_proxy/extract</c>, as the <c>attachment</c> step that they stand for.
/// </summary>
internal sealed class ExtractCall
{
    /// <summary>The pipeline id by which rules match the files of this route.</summary>
    public const string PipelineId = "_extract";

    private const string PasswordHeader = "X-File-Password";
    private const string FileField = "data";
    private const string NameField = "name";
    private const string PasswordField = "password";
    private const string ResultField = "attachment";

    private static readonly string[] Options =
    [
        "properties",
        "indexed_chars",
        "passage_chars",
        "passage_overlap",
        "charset",
        "ocr",
        "ocr_languages",
    ];

    private static readonly string[] CommonParameters =
    [
        "pretty",
        "human",
        "format",
        "error_trace",
        FilterPath.Parameter,
    ];

    private readonly RequestTarget _target;
    private readonly string? _password;

    /// <summary>Takes the password out of the headers, so that the cluster never gets it.</summary>
    public ExtractCall(RequestTarget target, IHeaderDictionary headers)
    {
        _target = target;
        _password = headers.Remove(PasswordHeader, out var password) ? FromHeader(password.ToString()) : null;
        TextForm = ChooseTextForm(headers);
    }

    /// <summary>Set if the caller wants one property as text. Null if the answer is an object.</summary>
    public TextAnswer? TextForm { get; }

    public static MapValue ResultIn(MapValue source) => (MapValue)source[ResultField]!;

    /// <exception cref="IngestException">A parameter is wrong.</exception>
    public IProcessor CreateStep()
    {
        var step = new MapValue
        {
            ["field"] = FileField,
            ["resource_name"] = NameField,
            ["password_field"] = PasswordField,
        };
        foreach (var name in _target.ParameterNames)
        {
            if (Options.Contains(name))
            {
                step[name] = ValueOf(name, _target[name]!);
            }
            else if (name != NameField && !CommonParameters.Contains(name))
            {
                throw Unknown(name);
            }
        }

        if (TextForm is { } text)
        {
            step["properties"] = new ListValue { text.Property, "truncated", "gaps" };
        }

        return new AttachmentProcessor(new ProcessorConfig(new StepDefinition(ExtractionProcessors.Attachment, step)));
    }

    public MapValue SourceFor(FileForm form)
    {
        var name = _target[NameField] ?? form.Name;
        return new MapValue
        {
            [FileField] = new BytesValue(form.File),
            [NameField] = string.IsNullOrEmpty(name) ? null : new TextValue(name),
            [PasswordField] = _password is null ? null : new TextValue(_password),
        };
    }

    private static Value ValueOf(string option, string text) =>
        (option, text.ToLowerInvariant()) switch
        {
            ("properties", _) => new ListValue(
                text.Split(',', StringSplitOptions.TrimEntries).Select(name => new TextValue(name))
            ),
            ("ocr", "" or "true") => true,
            ("ocr", "false") => false,

            // A query decodes the plus between two languages as a space, so it is put back.
            ("ocr_languages", _) => text.Replace(' ', '+'),
            _ => text,
        };

    private static IngestException Unknown(string name) =>
        IngestException.IllegalArgument(
            name.Contains(PasswordField, StringComparison.OrdinalIgnoreCase)
                ? $"a password goes in the header [{PasswordHeader}], since logs keep URLs"
                : $"request [/_proxy/extract] contains unrecognized parameter: [{name}]; "
                    + $"its own are [{NameField}, {string.Join(", ", Options)}]"
        );

    // Kestrel decodes headers as Latin-1. Some clients do send Latin-1, and others send UTF-8.
    private static string FromHeader(string value)
    {
        var bytes = Encoding.Latin1.GetBytes(value);
        return System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : value;
    }

    private static TextAnswer? ChooseTextForm(IHeaderDictionary headers)
    {
        var accepted = MediaTypeHeaderValue.TryParseList(headers.Accept, out var types) ? types : [];
        foreach (var type in accepted.Where(type => type.Quality is not 0).OrderByDescending(type => type.Quality ?? 1))
        {
            var name = type.MediaType.ToString().ToLowerInvariant();
            if (name is "text/plain")
            {
                return new TextAnswer(name, "content");
            }

            if (name is "text/markdown")
            {
                return new TextAnswer(name, "markdown");
            }

            if (BodyFormats.Of(name) != BodyFormat.Unknown)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>An answer that is the text of one property of the result.</summary>
    internal readonly record struct TextAnswer(string MediaType, string Property);
}
