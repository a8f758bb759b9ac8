using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Writes.Items;

/// <summary>
/// Searches the bytes of a whole answer for signs of a stale plan, which usually spares reading its entries.
/// </summary>
internal static class StalePlanSigns
{
    /// <summary>Returns false only if no item in the answer was refused for a stale plan.</summary>
    public static bool MayBeIn(ReadOnlySpan<byte> answer) =>
        StandIns.HasMessageIn(answer)
        || StandIns.NamesForbiddenField(answer)
        || MappingRefusal.MayBeIn(answer)
        || MayHaveDiverted(answer);

    public static bool MayHaveDiverted(ReadOnlySpan<byte> answer) =>
        answer.IndexOf("\"used\""u8) >= 0 && answer.IndexOf("\"failure_store\""u8) >= 0;
}
