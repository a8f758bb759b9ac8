using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Commands.Moving;

internal enum MoveResult
{
    Moved,
    Unchanged,
    Skipped,
    Failed,
}

/// <summary>What became of one pipeline, and what its user should know of that.</summary>
internal readonly record struct Move(MoveResult Result, string? Remark = null);

/// <summary>
/// Turns a pipeline into its stored form, or back. Each is one PUT, so a write meets the old definition or the new.
/// </summary>
internal sealed class PipelineMover(ClusterAccess cluster, bool isDryRun)
{
    private readonly ClusterPipelines _pipelines = new(cluster);
    private readonly StepCompiler _compiler = new(cluster.Settings.Pipelines);

    public async Task<Move> AdoptAsync(ClusterPipeline held)
    {
        var stored = held.Stored;
        var view = cluster.View();
        if (stored.Fault is { } fault)
        {
            return new Move(MoveResult.Failed, fault);
        }

        var fallback = _compiler.Options.ClusterFallback;
        var losesFallback = !fallback && held.ClusterReadsFiles;
        var isSplitWell = stored.HasGuard && (await PipelinePlan.OfAsync(stored, view)).Part != ProxyPart.Whole;
        if (isSplitWell && !losesFallback)
        {
            return new Move(MoveResult.Unchanged);
        }

        var forms = await StoredFormPlanner.PlanAsync(stored.Original, view, fallback);
        if (forms.Count == 0)
        {
            return new Move(MoveResult.Unchanged);
        }

        if (held is { IsManaged: true, IsNamed: false })
        {
            return new Move(
                MoveResult.Skipped,
                "it is managed by Elasticsearch or Kibana; give its exact id to adopt it"
            );
        }

        string? refusal = null;
        foreach (var form in forms)
        {
            var adopted = StoredForm.Open(held.Id, form);
            if (_compiler.Compile(adopted).FindProblem() is { } problem)
            {
                return new Move(MoveResult.Failed, problem);
            }

            if (await HasChangedAsync(held))
            {
                return Changed;
            }

            refusal = await WriteAsync(held.Id, form);
            if (refusal is not null)
            {
                continue;
            }

            var split = $"{Plural.Of(adopted.Head.Count, "step")} in the proxy, {adopted.Tail.Count} in the cluster";
            var bypass = (held with { Stored = adopted, Form = form }).Bypass;
            return new Move(MoveResult.Moved, bypass is null ? split : $"{split}; {bypass}");
        }

        return new Move(MoveResult.Failed, $"the cluster refuses its stored form: {refusal}");
    }

    public async Task<Move> RestoreAsync(ClusterPipeline held)
    {
        // An edited head would be lost, and a later format may hold more than this release can read.
        if (held.Stored.Fault is { } fault)
        {
            return new Move(MoveResult.Failed, fault);
        }

        if (!held.Stored.HasGuard)
        {
            return new Move(MoveResult.Unchanged);
        }

        if (await HasChangedAsync(held))
        {
            return Changed;
        }

        return await WriteAsync(held.Id, held.Stored.Original) is { } refusal
            ? new Move(
                MoveResult.Failed,
                "the cluster cannot run the original, so the stored form stays "
                    + $"(delete the pipeline, or take out what only the proxy has): {refusal}"
            )
            : new Move(MoveResult.Moved);
    }

    private static Move Changed =>
        new(MoveResult.Failed, "it was changed or deleted while this command ran; run the command again");

    // A cluster can make a PUT conditional only if the pipeline has a version, and then changes that version. Reading
    // the pipeline again just before the PUT is the next best protection.
    private async Task<bool> HasChangedAsync(ClusterPipeline held) =>
        await cluster.View().FindPipelineAsync(held.Id) is not { } now
        || now.Split != held.Stored.Split
        || now.Fault is not null
        || !now.Original.Body.SameAs(held.Stored.Original.Body);

    private Task<string?> WriteAsync(string id, PipelineDefinition definition) =>
        isDryRun ? _pipelines.TryAsync(definition) : _pipelines.WriteAsync(id, definition);
}
