using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>PUT turns a pipeline with a local step into its stored form, and GET turns it back.</summary>
internal sealed class PipelineRoutes(ClusterClient client, ClusterLookups lookups, StepCompiler compiler, SpoolSpace space)
{
    private const string RemoveBinaryWarning = "The default [remove_binary] value of 'false' is deprecated and will be set to 'true' in a "
        + "future release. Set [remove_binary] explicitly to 'true' or 'false' to ensure no behavior change.";

    public async Task PutAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, space);
        var original = new PipelineDefinition(body.Format.TryRead(body.Bytes) ?? new MapValue());
        if (original.Body[StepDefinition.OnFailureKey] is ListValue { Count: 0 } && original.Flatten().Any(OwnProcessors.Includes))
        {
            // The cluster would stop at the step that it lacks, and blame that.
            throw IngestException.Parse($"pipeline [{exchange.Target.Segments[^1]}] cannot have an empty on_failure option defined");
        }

        var forms = await PlanAsync(original, exchange, compiler.Options.ClusterFallback);
        if (forms.Count == 0)
        {
            using var plain = await client.SendAsync(exchange.ToCluster(body.Whole), CancellationToken.None);
            await exchange.RelayAsync(plain);
            return;
        }

        foreach (var form in forms)
        {
            compiler.Compile(StoredForm.Open(exchange.Target.Segments[^1], form)).Check();
            using var stored = body.Format.Write(form.Body);
            using var response = await client.SendAsync(exchange.ToCluster(stored), CancellationToken.None);
            if (response.Status == StatusCodes.Status400BadRequest && form != forms[^1]) continue;

            if (response.Status == StatusCodes.Status200OK && OwesWarning(original, response)) exchange.Warn(RemoveBinaryWarning);
            await exchange.RelayAsync(response);
            return;
        }
    }

    public async Task GetAsync(Exchange exchange)
    {
        using var response = await client.SendAsync(exchange.ToClusterForJson(null), exchange.Context.RequestAborted);
        if (response is not { Status: StatusCodes.Status200OK, Json: { } pipelines })
        {
            await exchange.RelayAsync(response);
            return;
        }

        foreach (var (id, stored) in pipelines.ToList())
        {
            if (stored is MapValue definition) pipelines[id] = StoredForm.Open(id, new PipelineDefinition(definition)).Original.Body;
        }

        await exchange.AnswerAsync(response.Status, pipelines, response);
    }

    // A cluster that got the real step has warned by itself.
    private static bool OwesWarning(PipelineDefinition original, ClusterResponse response) =>
        original.Flatten().Any(step => step is { Type: OwnProcessors.Attachment } && step["remove_binary"] is null)
        && !response.Headers.Any(header => header.Value.ToString().Contains("[remove_binary]", StringComparison.Ordinal));

    private async Task<IReadOnlyList<PipelineDefinition>> PlanAsync(PipelineDefinition original, Exchange exchange, bool fallback)
    {
        try
        {
            return await StoredFormPlanner.PlanAsync(original, new ClusterView(lookups, exchange.Caller, exchange.ArrivedAt), fallback);
        }
        catch (LookupForbiddenException forbidden) when (forbidden.CallerIsUnknown)
        {
            return [];
        }
    }
}
