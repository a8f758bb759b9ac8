using IngestProxy.Pipelines.Plans;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>The two plans that an update can come under. Each is null if it gives the proxy no work.</summary>
/// <param name="Named">
/// The plan under the pipeline that the bulk names, or under the default pipeline if the bulk names none.
/// </param>
/// <param name="Default">The plan under the default pipeline of the update's index.</param>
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
