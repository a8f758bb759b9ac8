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
    /// <summary>The id under which these files meet the rules.</summary>
    public const string PipelineId = "_extract";

    private const string PasswordHeader = "X-File-Password";
    private const string FileField = "data",
        NameField = "name",
        PasswordField = "password",
        ResultField = "attachment";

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

    private static readonly string[] OfEveryRoute = ["pretty", "human", "format", "error_trace", FilterPath.Parameter];

    private readonly RequestTarget _target;
    private readonly string? _password;

    /// <summary>Takes the password out of the headers, so that the cluster never gets it.</summary>
    public ExtractCall(RequestTarget target, IHeaderDictionary headers)
    {
        _target = target;
        _password = headers.Remove(PasswordHeader, out var password) ? FromHeader(password.ToString()) : null;
        TextForm = ChooseTextForm(headers);
    }

    /// <summary>The media type and the one property of the answer; null if that is an object.</summary>
    public (string MediaType, string Property)? TextForm { get; }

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
        foreach (var name in _target.ParameterNames.Where(name => name != NameField && !OfEveryRoute.Contains(name)))
        {
            step[name] = Options.Contains(name) ? ValueOf(name, _target[name]!) : throw Unknown(name);
        }

        if (TextForm is var (_, property))
        {
            step["properties"] = new ListValue { property, "truncated", "gaps" };
        }

        return new AttachmentProcessor(new ProcessorConfig(new StepDefinition(OwnProcessors.Attachment, step)));
    }

    public MapValue SourceFor(FileForm form) =>
        new()
        {
            [FileField] = new BytesValue(form.File),
            [NameField] = (_target[NameField] ?? form.Name) is { Length: > 0 } name ? new TextValue(name) : null,
            [PasswordField] = _password is null ? null : new TextValue(_password),
        };

    private static Value ValueOf(string option, string text) =>
        (option, text.ToLowerInvariant()) switch
        {
            ("properties", _) => new ListValue(
                text.Split(',', StringSplitOptions.TrimEntries).Select(name => new TextValue(name))
            ),
            ("ocr", "" or "true") => true,
            ("ocr", "false") => false,

            // In a query, the plus between two languages stands for a space.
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

    // Headers are read as Latin-1. Some clients send that, and others UTF-8.
    private static string FromHeader(string value) =>
        Encoding.Latin1.GetBytes(value) is var bytes && System.Text.Unicode.Utf8.IsValid(bytes)
            ? Encoding.UTF8.GetString(bytes)
            : value;

    private static (string, string)? ChooseTextForm(IHeaderDictionary headers)
    {
        var accepted = MediaTypeHeaderValue.TryParseList(headers.Accept, out var types) ? types : [];
        foreach (var type in accepted.Where(type => type.Quality is not 0).OrderByDescending(type => type.Quality ?? 1))
        {
            var name = type.MediaType.ToString().ToLowerInvariant();
            if (name is "text/plain")
            {
                return (name, "content");
            }

            if (name is "text/markdown")
            {
                return (name, "markdown");
            }

            if (BodyFormats.Of(name) != BodyFormat.Unknown)
            {
                break;
            }
        }

        return null;
    }
}
