using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;
using IngestProxy.Telemetry;

namespace IngestProxy.Writes;

/// <summary>What the enrichers of all requests share.</summary>
internal sealed record EnricherFactory(
    StepCompiler Compiler,
    IngestContextFactory Contexts,
    ClusterLookups Lookups,
    CallerCheck Callers,
    PlainWriteCache Plain,
    ILogger<Enricher> Logger)
{
    public Enricher For(Exchange exchange) => new(this, exchange, exchange.ArrivedAt, isRedo: false);

    /// <summary>For documents that the cluster has refused: what was known of their pipelines was out of date, or not enough.</summary>
    public Enricher ForRedo(Exchange exchange)
    {
        Plain.Clear();
        return new Enricher(this, exchange, Stopwatch.GetTimestamp(), isRedo: true);
    }
}

/// <summary>Resolves the pipelines of one request's documents, and runs the proxy's share of them.</summary>
internal sealed class Enricher(EnricherFactory shared, Exchange exchange, long notBefore, bool isRedo)
{
    private readonly Lazy<ChainRunner> _chains = new(() =>
        new ChainRunner(shared.Compiler, shared.Contexts.Create(exchange.Caller, notBefore, CancellationToken.None), leaveTails: !isRedo));

    /// <summary>Whether documents that start like this are enriched. If not, they are forwarded unchanged.</summary>
    public async ValueTask<bool> NeedsProxyAsync(ChainStart start)
    {
        var credentials = shared.Lookups.CredentialsFor(exchange.Caller);
        if (isRedo || !shared.Plain.Contains(credentials, start, out var warning))
        {
            try
            {
                if (await _chains.Value.NeedsProxyAsync(start))
                {
                    return shared.Lookups.UseCallersCredentials || await shared.Callers.IsAcceptedAsync(exchange.Caller);
                }

                warning = null;
            }
            catch (LookupForbiddenException forbidden)
            {
                if (forbidden.CallerIsUnknown) return false;
                shared.Logger.LookupForbidden(warning = forbidden.Message);
            }

            shared.Plain.Add(credentials, start, warning, notBefore);
        }

        if (warning is not null) exchange.Warn(warning);
        return false;
    }

    /// <param name="start">For which <see cref="NeedsProxyAsync"/> is true.</param>
    /// <param name="metadata">As the write gave it.</param>
    /// <param name="format">Of the source, both as it came and as it goes on.</param>
    /// <param name="source">Is read when its turn has come.</param>
    public async ValueTask<Outcome> EnrichAsync(ChainStart start, MapValue metadata, BodyFormat format, Func<MapValue> source)
    {
        MapValue? settled = null;
        var outcome = await GuardAsync(async () =>
        {
            var document = new IngestDocument(source(), metadata.Copy());
            var pipeline = await _chains.Value.RunAsync(document, start, () => settled = document.Metadata.Copy());
            if (document.Flow == Flow.Dropped) return new Dropped();

            settled = document.Metadata;
            var changes = WriteMetadata.Changes(metadata, document.Metadata);
            if (changes.Count > 0) WriteRules.CheckChanged(document.Metadata, WriteMetadata.Creates(metadata));
            return new Enriched(format.Write(document.Source), changes, pipeline);
        });
        return settled is null || outcome is Enriched ? outcome : outcome with { Metadata = settled };
    }

    /// <summary>For an update in a bulk. The pipelines see only the document that it may insert, and cannot move it.</summary>
    public ValueTask<Outcome> EnrichAsync(ChainStart start, UpdateBody update) => GuardAsync(async () =>
    {
        var document = new IngestDocument(update.Insert!, WriteMetadata.Read(name => name == MetadataKeys.Index ? start.Index : null));
        var pipeline = await _chains.Value.RunAsync(document, start);
        if (update.IsDocAsUpsert && pipeline == ChainRunner.NoPipeline && document.Flow != Flow.Dropped)
        {
            // With doc_as_upsert the cluster ignores the pipeline that is named, and would run the default one again. An upsert
            // of its own can be kept from that; the changes are then merged without any pipeline, so the final one runs here.
            var changes = new IngestDocument(document.Source.Copy(), document.Metadata);
            await _chains.Value.FinishAsync(changes);
            update.SplitIntoDocAndUpsert(changes.Source);
            document.Flow = changes.Flow;
        }

        return document.Flow == Flow.Dropped ? new Dropped() : new Enriched(BodyFormat.Json.Write(update.Body), [], pipeline);
    });

    private static async ValueTask<Outcome> GuardAsync(Func<ValueTask<Outcome>> enrich)
    {
        try
        {
            return await enrich();
        }
        catch (Exception fault) when (Errors.Of(fault) is { } error)
        {
            return new Failed(error);
        }
    }
}
