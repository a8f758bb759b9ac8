using IngestProxy.Extraction;

namespace IngestProxy.Pipelines.Values;

/// <summary>
/// An error of a definition or a document, in the cluster's terms. Only these are caught by <c>on_failure</c> and
/// <c>ignore_failure</c>: overload and outages are not the document's fault, and travel as other exceptions.
/// </summary>
internal sealed class IngestException(string type, string reason, IngestException? cause = null)
    : Exception(reason, cause)
{
    // A reason can quote a document many times over, and a bulk's answer has one for each item.
    private const int LongestShownReason = 16 << 10;

    public string Type { get; } = type;

    public int Status { get; init; } = 400;

    /// <summary>Further keys of the error, such as <c>processor_type</c>.</summary>
    public MapValue Details { get; init; } = new();

    /// <summary>The innermost step that the error is known to have come from.</summary>
    public FailedStep? Step { get; set; }

    /// <summary>
    /// The fault of a file that caused the error, if any. Unlike the reason, its message never quotes the document.
    /// </summary>
    public ExtractionException? FileFault
    {
        get => field ?? cause?.FileFault;
        init;
    }

    /// <summary>
    /// The message of the innermost cause, which is what a failure handler sees. A message from the cluster may be
    /// null.
    /// </summary>
    public Value RootReason => cause?.RootReason ?? Details["reason"] ?? Message;

    public static IngestException IllegalArgument(string reason, IngestException? cause = null) =>
        new("illegal_argument_exception", reason, cause);

    public static IngestException Parse(string reason, IngestException? cause = null) =>
        new("parse_exception", reason, cause);

    public static IngestException IllegalState(string reason) =>
        new("illegal_state_exception", reason) { Status = 500 };

    /// <summary>
    /// Reads an error that <c>_simulate</c> gave for a document. Such an error has no status, so its type decides the
    /// status.
    /// </summary>
    public static IngestException FromCluster(MapValue error)
    {
        var details = error.Copy();
        foreach (var key in (string[])["root_cause", "type", "reason", "caused_by"])
        {
            details.Remove(key);
        }

        if (error["reason"] is NullValue)
        {
            details["reason"] = NullValue.Instance;
        }

        var type = error["type"]?.AsText() ?? "exception";
        var cause = error["caused_by"] is MapValue inner ? FromCluster(inner) : null;
        return new(type, error["reason"]?.AsText() ?? "", cause) { Details = details, Status = StatusOf(type) };
    }

    /// <summary>The error in the form that a bulk item has.</summary>
    public MapValue ToError()
    {
        var error = Summary();
        error["caused_by"] = cause?.ToError();
        return error;
    }

    /// <summary>The error in the form that the answer to a whole request has, and <c>_simulate</c> too.</summary>
    public MapValue ToErrorWithRootCause()
    {
        var error = new MapValue { ["root_cause"] = new ListValue { Summary() } };
        foreach (var (key, value) in ToError())
        {
            error[key] = value;
        }

        return error;
    }

    // The cluster gives 400 to Java's IllegalArgumentException and its kind, and 500 to what it does not know.
    // csharpier-ignore
    private static int StatusOf(string type) =>
        type switch
        {
            "illegal_argument_exception" or "number_format_exception" or "pattern_syntax_exception" or "parse_exception"
                or "parsing_exception" or "script_exception" or "x_content_parse_exception" or "json_parse_exception"
                or "validation_exception" or "action_request_validation_exception" or "invalid_index_name_exception"
                or "find_match" => 400,
            "security_exception" => 403,
            "resource_not_found_exception" or "index_not_found_exception" => 404,
            "es_rejected_execution_exception" or "rejected_execution_exception" or "circuit_breaking_exception" => 429,
            _ => 500,
        };

    private string ShownReason()
    {
        if (Message.Length <= LongestShownReason)
        {
            return Message;
        }

        var splitsCharacter = char.IsLowSurrogate(Message[LongestShownReason]);
        return $"{Message[..(splitsCharacter ? LongestShownReason - 1 : LongestShownReason)]}…";
    }

    private MapValue Summary()
    {
        var summary = new MapValue { ["type"] = Type, ["reason"] = ShownReason() };
        foreach (var (key, value) in Details)
        {
            summary[key] = value;
        }

        return summary;
    }
}

/// <summary>Where an error came from, as the <c>_ingest.on_failure_*</c> values tell it.</summary>
internal sealed record FailedStep(string Type, string? Tag, string? Pipeline);
