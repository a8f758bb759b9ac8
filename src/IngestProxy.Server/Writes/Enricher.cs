using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Telemetry;

namespace IngestProxy.Writes;

/// <summary>Resolves the pipelines and attachment fields of one request's documents, and does the proxy's share.</summary>
internal sealed class Enricher
{
    private readonly EnricherFactory _shared;
    private readonly Exchange _exchange;
    private readonly long _notBefore;
    private readonly bool _isRedo;
    private readonly bool _usesCache;
    private readonly Lazy<(ClusterView Cluster, ChainRunner Chains, IngestContext Context)> _tools;

    public Enricher(EnricherFactory shared, Exchange exchange, long notBefore, TailsLeft tails, bool usesCache)
    {
        (_shared, _exchange, _notBefore, _isRedo, _usesCache) = (shared, exchange, notBefore, tails == TailsLeft.None, usesCache);
        _tools = new(() =>
        {
            var cluster = new ClusterView(shared.Lookups, exchange.Caller, notBefore);
            var context = shared.Contexts.Create(cluster, CancellationToken.None);
            return (cluster, new ChainRunner(shared.Compiler, context, tails), context);
        });
    }

    private ChainRunner Chains => _tools.Value.Chains;

    private Caller Credentials => _shared.Lookups.CredentialsFor(_exchange.Caller);

    /// <summary>Whether documents that start like this are enriched. If not, they are forwarded unchanged.</summary>
    public async ValueTask<bool> NeedsProxyAsync(ChainStart start)
    {
        if (!_usesCache || !_shared.Plain.Contains(Credentials, start, out var warning))
        {
            try
            {
                var (steps, fields) = (Chains.NeedsProxyAsync(start), FindAttachmentsAsync(start.Index));
                await Task.WhenAll(steps, fields);
                if (steps.Result || fields.Result is not null) return await AdmitsCallerAsync();
                warning = null;
            }
            catch (LookupForbiddenException forbidden)
            {
                if (forbidden.CallerIsUnknown) return false;
                _shared.Logger.LookupForbidden(warning = forbidden.Message);
            }
            catch (IngestException)
            {
                // Something was stored in a later format. Each document meets that again, and fails alone.
                return await AdmitsCallerAsync();
            }

            _shared.Plain.Add(Credentials, start, warning, _notBefore);
        }

        if (warning is not null) _exchange.Warn(warning);
        return false;
    }

    /// <summary>For a write that no pipeline of the proxy's sees. Null if the index has none, or may not be looked at.</summary>
    public async ValueTask<AttachmentRecord?> TryFindAttachmentsAsync(string index)
    {
        try
        {
            return await FindAttachmentsAsync(index) is { } record && await AdmitsCallerAsync() ? record : null;
        }
        catch (LookupForbiddenException)
        {
            _shared.Plain.AddWithoutAttachments(Credentials, index, _notBefore);
            return null;
        }
    }

    /// <summary>Reads the files in the <c>doc</c> and <c>upsert</c> of an update that is a request of its own.</summary>
    public async ValueTask FillAsync(UpdateBody update, AttachmentRecord record)
    {
        var (index, id) = (_exchange.Target.Segments[0], _exchange.Target.Segments[2]);
        await GuardAsync(index, id, failsRequest: true, enrich: async report =>
        {
            await FillAsync(update, record, report);
            return null;
        });
    }

    /// <param name="start">For which <see cref="NeedsProxyAsync"/> is true.</param>
    /// <param name="metadata">As the write gave it.</param>
    /// <param name="format">Of the source, both as it came and as it goes on.</param>
    /// <param name="source">Is read when its turn has come.</param>
    public async ValueTask<Outcome> EnrichAsync(ChainStart start, MapValue metadata, BodyFormat format, Func<MapValue> source)
    {
        MapValue? settled = null;
        var outcome = await GuardAsync(start.Index, WriteMetadata.IdIn(metadata), async report =>
        {
            var document = new IngestDocument(source(), metadata.Copy()) { Observer = report };
            var pipeline = await Chains.NeedsProxyAsync(start)
                ? await Chains.RunAsync(document, start, () => settled = document.Metadata.Copy())
                : null;
            if (document.Flow == Flow.Dropped) return new Dropped();

            settled = document.Metadata;
            var changes = WriteMetadata.Changes(metadata, document.Metadata);
            if (changes.Count > 0) WriteRules.CheckChanged(document.Metadata, WriteMetadata.Creates(metadata));
            if (await FindAttachmentsAsync(document.Metadata[MetadataKeys.Index]?.AsText() ?? start.Index) is { } record)
            {
                await Fields(record, report, isPartial: false).FillAsync(document.Source);
            }

            return new Enriched(format.Write(document.Source), changes, pipeline);
        });
        return settled is null || outcome is Enriched ? outcome! : outcome! with { Metadata = settled };
    }

    /// <summary>For an update in a bulk. The pipelines see only the document that it may insert, and cannot move it.</summary>
    /// <returns>Null if there is nothing to do to it.</returns>
    public ValueTask<Outcome?> EnrichAsync(ChainStart start, string? id, UpdateBody update) => GuardAsync(start.Index, id, async report =>
    {
        string? pipeline = null;
        if (update.Insert is { } insert && await Chains.NeedsProxyAsync(start))
        {
            var metadata = WriteMetadata.Read(name => name == MetadataKeys.Index ? start.Index : null);
            var document = new IngestDocument(insert, metadata) { Observer = report };
            pipeline = await Chains.RunAsync(document, start);
            if (update.IsDocAsUpsert && pipeline == ChainRunner.NoPipeline && document.Flow != Flow.Dropped)
            {
                // With doc_as_upsert the cluster ignores the pipeline that is named, and would run the default one again. An upsert
                // of its own can be kept from that; the changes are then merged without any pipeline, so the final one runs here.
                var changes = new IngestDocument(document.Source.Copy(), document.Metadata) { Observer = report };
                await Chains.FinishAsync(changes);
                update.SplitIntoDocAndUpsert(changes.Source);
                document.Flow = changes.Flow;
            }

            if (document.Flow == Flow.Dropped) return new Dropped();
        }

        var record = await FindAttachmentsAsync(start.Index);
        if (record is not null) await FillAsync(update, record, report);
        return pipeline is null && record is null ? null : new Enriched(BodyFormat.Json.Write(update.Body), [], pipeline);
    });

    private async ValueTask FillAsync(UpdateBody update, AttachmentRecord record, DocumentReport report)
    {
        if (update.Body["doc"] is MapValue changes) await Fields(record, report, isPartial: true).FillAsync(changes);
        if (update.Body["upsert"] is MapValue insert) await Fields(record, report, isPartial: false).FillAsync(insert);
    }

    private AttachmentFields Fields(AttachmentRecord record, DocumentReport report, bool isPartial) =>
        new(record, new AttachmentReader(_tools.Value.Context, _exchange.Warn, report), isPartial);

    private async Task<AttachmentRecord?> FindAttachmentsAsync(string index)
    {
        if (_usesCache && _shared.Plain.LacksAttachments(Credentials, index)) return null;
        var record = await _tools.Value.Cluster.FindAttachmentsAsync(index);
        if (record is null) _shared.Plain.AddWithoutAttachments(Credentials, index, _notBefore);
        return record;
    }

    // Called once there is work for the proxy. For a redo, that shows that what it remembered is out of date.
    private async ValueTask<bool> AdmitsCallerAsync()
    {
        if (_isRedo) _shared.Plain.Clear();
        return _shared.Lookups.UseCallersCredentials || await _shared.Callers.IsAcceptedAsync(_exchange.Caller);
    }

    // Reports what becomes of one document. A failure is its outcome, unless it is to fail the whole request.
    private async ValueTask<Outcome?> GuardAsync(
        string index, string? id, Func<DocumentReport, ValueTask<Outcome?>> enrich, bool failsRequest = false)
    {
        using var report = new DocumentReport(_shared.Logger, index, id);
        try
        {
            var outcome = await enrich(report);
            if (outcome is Dropped) report.WasDropped();
            else report.WentOn();
            return outcome;
        }
        catch (Exception fault) when (Errors.Of(fault) is { } error)
        {
            var failed = new Failed(error);
            report.Failed(error);
            if (failsRequest) throw;
            return failed;
        }
    }
}
