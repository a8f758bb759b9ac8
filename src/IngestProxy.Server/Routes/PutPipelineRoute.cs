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

/// <summary>Stores a pipeline. One with an extraction step is turned into its stored form.</summary>
internal sealed class PutPipelineRoute(
    ClusterClient client,
    ClusterLookups lookups,
    StepCompiler compiler,
    BodyReader bodies,
    Admission admission
) : IWritingRoute
{
    private const string RemoveBinaryWarning =
        "The default [remove_binary] value of 'false' is deprecated and will be set to 'true' in a future release. "
        + "Set [remove_binary] explicitly to 'true' or 'false' to ensure no behavior change.";

    public string Name => "PutPipeline";

    public bool ChangesPlans => true;

    public async Task HandleAsync(Exchange exchange)
    {
        // Even a small definition can have many pipelines looked up, and many expressions compiled.
        await admission.DemandAsync(exchange);
        using var body = await bodies.ReadAsync(exchange);
        var id = exchange.Target.Segments[^1];
        var original = ReadDefinition(body, body.TryRead());
        var hasEmptyHandler = original.Body[StepDefinition.OnFailureKey] is ListValue { Count: 0 };
        if (hasEmptyHandler && original.Flatten().Any(ExtractionProcessors.Includes))
        {
            // The cluster would stop at the extraction step that it does not know, and report that step instead.
            throw IngestException.Parse($"pipeline [{id}] cannot have an empty on_failure option defined");
        }

        var forms = await PlanFormsAsync(original, exchange);
        if (forms.Count == 0)
        {
            await exchange.ForwardAsync(body.Whole, client);
            return;
        }

        // The forms are offered in turn, until the cluster accepts one.
        foreach (var form in forms)
        {
            compiler.Compile(StoredForm.Open(id, form)).Check();
            using var stored = body.Format.Write(form.Body);
            using var response = await client.WriteAsync(exchange.ToCluster(stored));
            if (response.Status == StatusCodes.Status400BadRequest && form != forms[^1])
            {
                continue;
            }

            if (response.Status == StatusCodes.Status200OK && MustAddWarning(original, response))
            {
                exchange.Warn(RemoveBinaryWarning);
            }

            await exchange.RelayAsync(response);
            return;
        }
    }

    /// <summary>
    /// Reads a definition and opens all its steps at once, so that they count against the limits on the body.
    /// </summary>
    public static PipelineDefinition ReadDefinition(RequestBody body, Value? json)
    {
        using (body.Measure())
        {
            var definition = new PipelineDefinition(json as MapValue ?? new MapValue());
            _ = definition.Flatten().Count();
            return definition;
        }
    }

    private static bool MustAddWarning(PipelineDefinition original, ClusterResponse response)
    {
        var reliesOnDefault = original
            .Flatten()
            .Any(step => step is { Type: ExtractionProcessors.Attachment } && step["remove_binary"] is null);

        // A cluster that got the real step has sent the warning itself.
        return reliesOnDefault
            && !response.Headers.Any(header =>
                header.Value.ToString().Contains("[remove_binary]", StringComparison.Ordinal)
            );
    }

    private async Task<IReadOnlyList<PipelineDefinition>> PlanFormsAsync(PipelineDefinition original, Exchange exchange)
    {
        try
        {
            var cluster = new ClusterView(lookups, exchange.Caller, exchange.ArrivedAt);
            return await StoredFormPlanner.PlanAsync(original, cluster, compiler.Options.ClusterFallback);
        }
        catch (LookupForbiddenException forbidden) when (forbidden.CallerIsUnknown)
        {
            return [];
        }
    }
}
