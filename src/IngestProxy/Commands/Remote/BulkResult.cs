using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Remote;

/// <summary>One item of a bulk's answer.</summary>
/// <param name="Status">As a single write would have got it.</param>
/// <param name="Error">Null if it succeeded.</param>
internal sealed record BulkResult(int Status, ItemError? Error)
{
    public bool IsBusy => Status == StatusCodes.Status429TooManyRequests;

    /// <returns>Null unless this is the answer to a bulk.</returns>
    public static List<BulkResult>? ReadAll(MapValue answer)
    {
        if (answer["items"] is not ListValue items)
        {
            return null;
        }

        List<BulkResult> results = [];
        foreach (var item in items)
        {
            // The item's one key is its action.
            var result = (item as MapValue)?.FirstOrDefault().Value as MapValue;
            if (result?["status"] is not NumberValue { Int64: { } status })
            {
                return null;
            }

            results.Add(new BulkResult((int)status, ItemError.Read(result["error"])));
        }

        return results;
    }
}

/// <summary>Why an item of a bulk has failed.</summary>
internal sealed record ItemError(string Type, string? Reason, ItemError? CausedBy)
{
    public static ItemError? Read(Value? error) =>
        error switch
        {
            null or NullValue => null,
            MapValue map => new(map["type"]?.AsText() ?? "exception", map["reason"]?.AsText(), Read(map["caused_by"])),
            _ => new("exception", error.AsText(), null),
        };
}
