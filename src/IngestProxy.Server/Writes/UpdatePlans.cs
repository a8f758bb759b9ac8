using IngestProxy.Pipelines.Plans;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>The two plans that an update can come under. Each is null if it gives the proxy no work.</summary>
/// <param name="Named">Under the pipeline that its bulk names. If none is named, this is the default one too.</param>
/// <param name="Default">Under its index's default pipeline.</param>
internal readonly record struct UpdatePlans(WritePlan? Named, WritePlan? Default)
{
    public static async ValueTask<UpdatePlans> FindAsync(WriteItem item, WritePlanner planner) =>
        new(
            await planner.FindPlanAsync(item.Destination),
            await planner.FindPlanAsync(item.Destination.WithDefaultPipeline())
        );

    /// <summary>
    /// The cluster gives the pipeline that a bulk names to an upsert, but not to a doc that serves as one.
    /// </summary>
    public WritePlan? ForInsertOf(UpdateBody update) => update.IsDocAsUpsert ? Default : Named;

    /// <returns>
    /// The plan whose extraction steps would read a file in the update's <c>doc</c>; null if there is none.
    /// </returns>
    public WritePlan? ForFileIn(UpdateBody update) =>
        update.Doc is { } changes
            ? Array.Find([Named, ForInsertOf(update)], plan => plan?.FindsFileIn(changes) == true)
            : null;
}
