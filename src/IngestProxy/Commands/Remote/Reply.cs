using IngestProxy.Cluster;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Remote;

/// <summary>What came of one request.</summary>
/// <param name="Status">Null if there was no answer.</param>
/// <param name="Body">Of the answer.</param>
internal sealed record Reply(int? Status, byte[] Body)
{
    /// <summary>Why there was no answer, without a full stop.</summary>
    public string? Fault { get; private init; }

    /// <summary>Null unless the body is a JSON object.</summary>
    public MapValue? Json => field ??= JsonReader.TryReadObject(Body);

    public string? ErrorType => Json?.Find("error", "type")?.AsText();

    /// <summary>Whether a gateway, or a proxy, says that it cannot reach what is behind it.</summary>
    public bool IsGatewayError => Status is 502 or 503 or 504;

    public static Reply None(string fault) => new(null, []) { Fault = fault.TrimEnd('.') };

    /// <summary>The reason of an error's first root cause, which says more than that of the error itself.</summary>
    public static string? RootReasonIn(MapValue? answer)
    {
        var causes = answer?.Find("error", "root_cause") as ListValue;
        return causes?.OfType<MapValue>().FirstOrDefault()?["reason"]?.AsText() ?? ClusterResponse.ReasonIn(answer);
    }
}
