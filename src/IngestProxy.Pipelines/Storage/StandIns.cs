using System.Text;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// Which steps of a head a cluster gets to see. A PUT tries them in this order, until the cluster accepts one.
/// </summary>
internal enum StandInStyle
{
    /// <summary>
    /// An <c>attachment</c> step that uses no option of ours stays as it is, for a cluster that can run it.
    /// </summary>
    Fallback,

    /// <summary>Stand-ins for <c>attachment</c> and <c>xml</c>.</summary>
    Ours,

    /// <summary>Also for steps with an option that only Elasticsearch has.</summary>
    Portable,
}

/// <summary>
/// What a cluster runs in place of an extraction step when a write has not come through the proxy: with nothing to
/// extract it acts as the step would, and otherwise it has the document refused. Every word here is part of formats 1
/// and 2.
/// </summary>
internal static class StandIns
{
    // In every message with which a stored form refuses a document.
    private const string RefusalMark = "must be sent through ingest-proxy";
    private static readonly byte[] RefusalMarkBytes = Encoding.ASCII.GetBytes(RefusalMark);
    private static readonly byte[] ForbiddenFieldBytes = Encoding.ASCII.GetBytes($"[{Marker.ForbiddenField}]");

    /// <summary>
    /// Keeps a document that is marked for another definition, or already refused, away from the steps that follow.
    /// </summary>
    public static StepDefinition Stop =>
        new(
            "fail",
            new MapValue
            {
                ["if"] = $"ctx.containsKey('{Marker.ForbiddenField}')",
                ["message"] = $"this document {RefusalMark}, which has not run the current version of its pipeline",
            }
        );

    /// <summary>
    /// Whether an answer of the cluster holds the message with which a stored form refuses a document.
    /// </summary>
    public static bool HasMessageIn(ReadOnlySpan<byte> error) => error.IndexOf(RefusalMarkBytes) >= 0;

    /// <summary>Whether it names the backstop field, as it does where a handler has caught that message.</summary>
    public static bool NamesForbiddenField(ReadOnlySpan<byte> error) => error.IndexOf(ForbiddenFieldBytes) >= 0;

    /// <summary>The message with which the stand-in of this step refuses a document.</summary>
    public static string RefusalMessage(StepDefinition step) =>
        $"this document {RefusalMark}, which runs the [{step.Type}] step of its pipeline";

    /// <summary>Whether the step, or one inside it, has an option that OpenSearch lacks.</summary>
    public static bool NeedsElasticsearch(StepDefinition step) => step.Flatten().Any(HasElasticsearchOption);

    public static StepDefinition Replace(StepDefinition step, StandInStyle style)
    {
        if (OwnProcessors.Includes(step) && !(style == StandInStyle.Fallback && IsPlainAttachment(step)))
        {
            return ForOurs(step, style);
        }

        if (style == StandInStyle.Portable && HasElasticsearchOption(step))
        {
            return ForOption(step);
        }

        if (step.Looped is [var looped])
        {
            step = step.With("processor", Replace(looped, style).ToValue());
        }

        return step.OnFailure.Count > 0 && StepDefinition.IsList(step[StepDefinition.OnFailureKey])
            ? step.With(StepDefinition.OnFailureKey, Replace(step.OnFailure, style))
            : step;
    }

    public static ListValue Replace(IEnumerable<StepDefinition> steps, StandInStyle style) =>
        StepDefinition.ToList(steps.Select(step => Replace(step, style)));

    private static bool IsPlainAttachment(StepDefinition step) =>
        step is { Type: OwnProcessors.Attachment, Body: MapValue options }
        && !options.Keys.Any(IsOwnOption)
        && (step["properties"]?.Strings() ?? []).All(name =>
            ResultFields.Find(name) is { } field && ResultFields.Default.Contains(field)
        );

    private static bool IsOwnOption(string option) =>
        option
            is "password_field"
                or "charset"
                or "charset_field"
                or "ocr"
                or "ocr_languages"
                or "passage_chars"
                or "passage_overlap";

    private static bool HasElasticsearchOption(StepDefinition step) =>
        step.Type switch
        {
            "set" => step["copy_from"] is not null || step["media_type"] is not null,
            "append" => step["copy_from"] is not null
                || step["media_type"] is not null
                || step["ignore_empty_values"] is not null,
            "remove" => step["keep"] is not null,
            "pipeline" => step["ignore_missing_pipeline"] is not null,
            "rename" => step["override"] is not null,
            _ => false,
        };

    // Converting to a boolean is a test that needs no script: it fails on every file, and on an absent field as our
    // steps do. The second conversion ignores an absent field, and so tells the two apart.
    private static StepDefinition ForOurs(StepDefinition step, StandInStyle style)
    {
        var present = ToBoolean(step["field"], ignoreMissing: true, Refusal(step));
        IEnumerable<StepDefinition> absent =
            step["ignore_failure"] == BoolValue.True ? []
            : step.OnFailure.Count > 0 ? step.OnFailure.Select(handler => Replace(handler, style))
            : [new("fail", new MapValue { ["message"] = "{{{_ingest.on_failure_message}}}" })];
        var standIn = step["password_field"] is not { } password
            ? ToBoolean(step["field"], step["ignore_missing"], [present, .. absent])
            : ToBoolean(
                step["field"],
                null,
                [Remove(password), present, .. step["ignore_missing"] == BoolValue.True ? [] : absent]
            );
        return standIn.With("if", step["if"]).With("tag", step["tag"]);
    }

    // A password is never indexed, even where there is no file to open with it.
    private static StepDefinition Remove(Value field) =>
        new("remove", new MapValue { ["field"] = field, ["ignore_missing"] = true });

    private static StepDefinition ForOption(StepDefinition step) =>
        new(
            "fail",
            new MapValue
            {
                ["message"] = Marker.Owner,
                ["if"] = step["if"],
                ["tag"] = step["tag"],
                [StepDefinition.OnFailureKey] = StepDefinition.ToList(Refusal(step)),
            }
        );

    // An enclosing handler can catch the failure, but the field stays, and the cluster refuses it.
    private static StepDefinition[] Refusal(StepDefinition step) =>
        [
            new("set", new MapValue { ["field"] = Marker.ForbiddenField, ["value"] = Marker.Owner }),
            new("fail", new MapValue { ["message"] = RefusalMessage(step) }),
        ];

    private static StepDefinition ToBoolean(
        Value? field,
        Value? ignoreMissing,
        IEnumerable<StepDefinition> onFailure
    ) =>
        new(
            "convert",
            new MapValue
            {
                ["field"] = field,
                ["type"] = "boolean",
                ["ignore_missing"] = ignoreMissing,
                [StepDefinition.OnFailureKey] = StepDefinition.ToList(onFailure),
            }
        );
}
