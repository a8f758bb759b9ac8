using System.Text;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// Which steps of a head are replaced by stand-ins. A PUT tries the styles in this order, until the cluster accepts
/// one.
/// </summary>
internal enum StandInStyle
{
    /// <summary>
    /// An <c>attachment</c> step that uses none of the proxy's own options stays as it is, for a cluster that can run
    /// it.
    /// </summary>
    Fallback,

    /// <summary>Every <c>attachment</c> and <c>xml</c> step gets a stand-in.</summary>
    ExtractionSteps,

    /// <summary>Steps with an option that only Elasticsearch has get a stand-in too.</summary>
    Portable,
}

/// <summary>
/// What a cluster runs in place of an extraction step for a write that bypasses the proxy: with nothing to
/// extract it acts as the step would, and otherwise it has the document refused. Every word here is part of formats 1
/// and 2.
/// </summary>
internal static class StandIns
{
    // Every message with which a stored form refuses a document holds these words.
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

    /// <summary>
    /// Whether an error names the forbidden field, as it does where a handler has caught a stand-in's refusal.
    /// </summary>
    public static bool NamesForbiddenField(ReadOnlySpan<byte> error) => error.IndexOf(ForbiddenFieldBytes) >= 0;

    /// <summary>The message with which the stand-in of this step refuses a document.</summary>
    public static string RefusalMessage(StepDefinition step) =>
        $"this document {RefusalMark}, which runs the [{step.Type}] step of its pipeline";

    /// <summary>Whether the step, or one inside it, has an option that OpenSearch lacks.</summary>
    public static bool NeedsElasticsearch(StepDefinition step) => step.Flatten().Any(HasElasticsearchOption);

    public static StepDefinition Replace(StepDefinition step, StandInStyle style)
    {
        var staysAsFallback = style == StandInStyle.Fallback && IsStandardAttachment(step);
        if (ExtractionProcessors.Includes(step) && !staysAsFallback)
        {
            return ForExtractionStep(step, style);
        }

        if (style == StandInStyle.Portable && HasElasticsearchOption(step))
        {
            return ForElasticsearchOption(step);
        }

        if (step.LoopSteps is [var looped])
        {
            step = step.With("processor", Replace(looped, style).ToValue());
        }

        return step.OnFailure.Count > 0 && StepDefinition.IsList(step[StepDefinition.OnFailureKey])
            ? step.With(StepDefinition.OnFailureKey, Replace(step.OnFailure, style))
            : step;
    }

    public static ListValue Replace(IEnumerable<StepDefinition> steps, StandInStyle style) =>
        StepDefinition.ToList(steps.Select(step => Replace(step, style)));

    private static bool IsStandardAttachment(StepDefinition step)
    {
        if (step.Type != ExtractionProcessors.Attachment || step.Body is not MapValue options)
        {
            return false;
        }

        var properties = step["properties"]?.Strings() ?? [];
        return !options.Keys.Any(IsProxyOnlyOption) && properties.All(IsElasticsearchProperty);
    }

    private static bool IsElasticsearchProperty(string name) =>
        ResultFields.Find(name) is { } field && ResultFields.Default.Contains(field);

    private static bool IsProxyOnlyOption(string option) =>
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

    // Converting to a boolean is a test that needs no script: it fails on every file, and on an absent field as an
    // extraction step does. The second conversion ignores an absent field, and so tells the two apart.
    private static StepDefinition ForExtractionStep(StepDefinition step, StandInStyle style)
    {
        var refuseIfPresent = ConvertToBoolean(step["field"], ignoreMissing: true, Refusal(step));
        var whenAbsent = StepsForAbsentField(step, style);
        StepDefinition standIn;
        if (step["password_field"] is { } password)
        {
            // The handler must run even for an absent field, since it removes the password.
            var ignoresMissing = step["ignore_missing"] == BoolValue.True;
            standIn = ConvertToBoolean(
                step["field"],
                ignoreMissing: null,
                [Remove(password), refuseIfPresent, .. ignoresMissing ? [] : whenAbsent]
            );
        }
        else
        {
            standIn = ConvertToBoolean(step["field"], step["ignore_missing"], [refuseIfPresent, .. whenAbsent]);
        }

        return standIn.With("if", step["if"]).With("tag", step["tag"]);
    }

    // What the real step would do with its failure: ignore it, run its handler, or fail the document.
    private static IEnumerable<StepDefinition> StepsForAbsentField(StepDefinition step, StandInStyle style)
    {
        if (step["ignore_failure"] == BoolValue.True)
        {
            return [];
        }

        if (step.OnFailure.Count > 0)
        {
            return step.OnFailure.Select(handler => Replace(handler, style));
        }

        return [new("fail", new MapValue { ["message"] = "{{{_ingest.on_failure_message}}}" })];
    }

    // A password is never indexed, even where there is no file to open with it.
    private static StepDefinition Remove(Value field) =>
        new("remove", new MapValue { ["field"] = field, ["ignore_missing"] = true });

    private static StepDefinition ForElasticsearchOption(StepDefinition step) =>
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

    // An enclosing handler can catch the failure, but the forbidden field stays, and the cluster refuses the document.
    private static StepDefinition[] Refusal(StepDefinition step) =>
        [
            new("set", new MapValue { ["field"] = Marker.ForbiddenField, ["value"] = Marker.Owner }),
            new("fail", new MapValue { ["message"] = RefusalMessage(step) }),
        ];

    private static StepDefinition ConvertToBoolean(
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
