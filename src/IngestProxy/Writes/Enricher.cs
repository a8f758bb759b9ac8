using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;
using IngestProxy.Telemetry;

namespace IngestProxy.Writes;

/// <summary>Makes the <see cref="Enricher"/> of each write.</summary>
internal sealed class EnricherFactory(
    StepCompiler compiler, IngestContextFactory contexts, ClusterLookups lookups, CallerCheck callers, PlainWriteCache plain, ILogger<Enricher> logger)
{
    public Enricher For(Exchange exchange) => Create(exchange, exchange.ArrivedAt);

    /// <summary>For documents that the cluster has refused: what was known of their pipelines was out of date.</summary>
    public Enricher ForRedo(Exchange exchange)
    {
        plain.Clear();
        return Create(exchange, Stopwatch.GetTimestamp());
    }

    private Enricher Create(Exchange exchange, long notBefore) =>
        new(exchange, new ChainRunner(compiler, contexts.Create(exchange.Caller, notBefore, CancellationToken.None)), lookups, callers, plain, logger);
}

/// <summary>Resolves the pipelines of one request's documents, and runs the proxy's share of them.</summary>
internal sealed class Enricher(Exchange exchange, ChainRunner chains, ClusterLookups lookups, CallerCheck callers, PlainWriteCache plain, ILogger logger)
{
    private readonly long _createdAt = plain.Now;

    /// <summary>Whether documents that start like this go through <see cref="EnrichAsync"/>. If not, they are forwarded unchanged.</summary>
    public async ValueTask<bool> NeedsProxyAsync(ChainStart start)
    {
        var credentials = lookups.CredentialsFor(exchange.Caller);
        if (plain.Contains(credentials, start)) return false;
        try
        {
            if (await chains.NeedsProxyAsync(start)) return lookups.UseCallersCredentials || await callers.IsAcceptedAsync(exchange.Caller);
            plain.Add(credentials, start, _createdAt);
        }
        catch (LookupForbiddenException forbidden)
        {
            if (forbidden.CallerIsUnknown) return false;
            exchange.Warn(forbidden.Message);
            logger.LookupForbidden(forbidden.Message);
        }

        return false;
    }

    public async ValueTask<Outcome> EnrichAsync(ChainStart start, MapValue metadata, ReadOnlyMemory<byte> source)
    {
        try
        {
            var document = new IngestDocument(ReadSource(source), metadata.Copy());
            var pipeline = await chains.RunAsync(document, start);
            var enriched = new OutputBuffer();
            JsonWriter.Write(document.Source, enriched);
            return new Enriched(enriched, document.Metadata, pipeline);
        }
        catch (Exception fault) when (Errors.Of(fault) is { } error)
        {
            return new Failed(error);
        }
    }

    private static MapValue ReadSource(ReadOnlyMemory<byte> source)
    {
        try
        {
            return JsonReader.ReadObject(source);
        }
        catch (IngestException cause)
        {
            throw IngestException.Parse("Failed to parse content to map", cause);
        }
    }
}
