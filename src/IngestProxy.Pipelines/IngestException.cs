using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines;

/// <summary>
/// An error of a definition or a document, in the cluster's terms. Only these are caught by <c>on_failure</c> and
/// <c>ignore_failure</c>: overload and outages are not the document's fault, and travel as other exceptions.
/// </summary>
internal sealed class IngestException(string type, string reason, IngestException? cause = null) : Exception(reason, cause)
{
    public string Type { get; } = type;

    public int Status { get; init; } = 400;

    /// <summary>Further keys of the error, such as <c>processor_type</c>.</summary>
    public MapValue Details { get; init; } = new();

    /// <summary>The innermost step that this is known to have come from.</summary>
    public FailedStep? Step { get; set; }

    /// <summary>The message of the innermost cause, which is what a failure handler sees.</summary>
    public string RootReason => cause?.RootReason ?? Message;

    public static IngestException IllegalArgument(string reason, IngestException? cause = null) =>
        new("illegal_argument_exception", reason, cause);

    public static IngestException Parse(string reason, IngestException? cause = null) => new("parse_exception", reason, cause);

    /// <summary>As in a bulk item.</summary>
    public MapValue ToError()
    {
        var error = Summary();
        error["caused_by"] = cause?.ToError();
        return error;
    }

    /// <summary>As in the answer to a whole request, and in <c>_simulate</c>.</summary>
    public MapValue ToErrorWithRootCause()
    {
        var error = new MapValue { ["root_cause"] = new ListValue { Summary() } };
        foreach (var (key, value) in ToError()) error[key] = value;
        return error;
    }

    private MapValue Summary()
    {
        var summary = new MapValue { ["type"] = Type, ["reason"] = Message };
        foreach (var (key, value) in Details) summary[key] = value;
        return summary;
    }
}

/// <summary>Where an error came from, as the <c>_ingest.on_failure_*</c> values tell it.</summary>
internal sealed record FailedStep(string Type, string? Tag, string? Pipeline);
