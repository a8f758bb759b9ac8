using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;
using IngestProxy.Writes;

namespace IngestProxy.Routes;

/// <summary>PUT turns a pipeline with a local step into its stored form, and GET turns it back.</summary>
internal sealed class PipelineRoutes(ClusterClient client, ClusterLookups lookups, StepCompiler compiler, RequestOptions options)
{
    private const string RemoveBinaryWarning = "The default [remove_binary] value of 'false' is deprecated and will be set to 'true' in a future "
        + "release. Set [remove_binary] explicitly to 'true' or 'false' to ensure no behavior change.";

    public async Task PutAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, options);
        var original = new PipelineDefinition((body.IsJson ? JsonReader.TryReadObject(body.Bytes) : null) ?? new MapValue());
        var forms = await PlanAsync(original, exchange);
        if (forms.Count == 0)
        {
            using var plain = await client.SendAsync(exchange.ToCluster(body.Whole), CancellationToken.None);
            await exchange.RelayAsync(plain);
            return;
        }

        foreach (var form in forms)
        {
            using var response = await StoreAsync(exchange, form);
            if (response.Status == StatusCodes.Status400BadRequest && form != forms[^1]) continue;

            if (response.Status == StatusCodes.Status200OK && original.Flatten().Any(step => step is { Type: "attachment" } && step["remove_binary"] is null))
            {
                exchange.Warn(RemoveBinaryWarning);
            }

            await exchange.RelayAsync(response);
            return;
        }
    }

    public async Task GetAsync(Exchange exchange)
    {
        using var response = await client.SendAsync(exchange.ToClusterForJson(null), exchange.Context.RequestAborted);
        if (response.Status != StatusCodes.Status200OK || response.Json is not { } pipelines)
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

    private async Task<IReadOnlyList<PipelineDefinition>> PlanAsync(PipelineDefinition original, Exchange exchange)
    {
        try
        {
            return await StoredFormPlanner.PlanAsync(original, new ClusterView(lookups, exchange.Caller, exchange.ArrivedAt));
        }
        catch (LookupForbiddenException forbidden) when (forbidden.CallerIsUnknown)
        {
            return [];
        }
    }

    private async Task<ClusterResponse> StoreAsync(Exchange exchange, PipelineDefinition form)
    {
        using var json = new OutputBuffer();
        try
        {
            compiler.Compile(StoredForm.Open(exchange.Target.Segments[^1], form)).Check();
        }
        catch (UnsupportedPipelineException)
        {
            // If the cluster finds fault with the definition too, its message is the one that its author expects.
            var document = new MapValue { ["_source"] = StoredFormPlanner.RefusedSource() };
            JsonWriter.Write(new MapValue { ["pipeline"] = form.Body, ["docs"] = new ListValue { document } }, json);
            var verdict = await client.SendAsync(
                exchange.ToCluster(json) with { Method = HttpMethod.Post, Target = new RequestTarget("/_ingest/pipeline/_simulate") }, CancellationToken.None);
            if (verdict.Status != StatusCodes.Status200OK) return verdict;
            verdict.Dispose();
            throw;
        }

        JsonWriter.Write(form.Body, json);
        return await client.SendAsync(exchange.ToCluster(json), CancellationToken.None);
    }
}
