using System.Text;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Extraction;
using IngestProxy.Http;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>
/// The pipeline through which one run sends its files: the index's own, the one that the user names, or a copy of
/// either with the run's choices. So a run's choices never change what another run does.
/// </summary>
internal sealed class FolderPipeline
{
    private readonly ProxyCalls _proxy;
    private readonly List<Change> _changes;

    private FolderPipeline(ProxyCalls proxy, string id, PipelineDefinition definition, List<Change> changes) =>
        (_proxy, Id, Reading, _changes) = (proxy, id, Reading.Of(definition), changes);

    public string Id { get; }

    public Reading Reading { get; private set; }

    /// <summary>Finds out what is needed, and stores nothing yet.</summary>
    /// <exception cref="CommandException">
    /// The pipeline that the job names is missing, or has no step for its choices.
    /// </exception>
    public static async Task<FolderPipeline> PlanAsync(FileIndex index, FolderJob job, CancellationToken cancellation)
    {
        var proxy = index.Proxy;
        var changes = new List<Change>();
        var named = job.Pipeline is null
            ? null
            : await FindAsync(proxy, job.Pipeline, cancellation)
                ?? throw new CommandException($"There is no pipeline {job.Pipeline}.");
        var readsFiles = named is not null && await ReadsFilesAsync(proxy, named, depth: 0, cancellation);
        var (id, original) = readsFiles
            ? (job.Pipeline!, named!)
            : await PlanOwnAsync(index, job, changes, cancellation);

        var copy = new PipelineDefinition(original.Body.Copy());
        if (named is not null && !readsFiles)
        {
            var call = new StepDefinition("pipeline", new MapValue { ["name"] = job.Pipeline });
            copy = copy.With(StepDefinition.ToList([.. copy.Steps, call]), copy.Body[StepDefinition.OnFailureKey]);
        }

        ApplyChoices(copy, job, id);
        if (Reading.HashOf(copy) == Reading.HashOf(original))
        {
            return new FolderPipeline(proxy, id, original, changes);
        }

        var copyId = $"{id}-{Reading.HashOf(copy)}";
        if (await FindAsync(proxy, copyId, cancellation) is null)
        {
            changes.Add(new Change(copyId, copy));
        }

        return new FolderPipeline(proxy, copyId, copy, changes);
    }

    public async Task StoreAsync(CancellationToken cancellation)
    {
        foreach (var change in _changes)
        {
            var stored = await _proxy.SendAsync(
                HttpMethod.Put,
                PathOf(change.Id),
                change.Definition.Body,
                cancellation
            );

            // A key that may not store pipelines, or an older proxy, can still send files as it always did.
            if (change.CanDoWithout is { } unchanged && stored.Status is 400 or 403)
            {
                if (change.Id == Id)
                {
                    Reading = unchanged;
                }

                continue;
            }

            var hint = stored.Status == 400 ? " (--url must be the proxy, not the cluster)" : "";
            _proxy.Require($"store the pipeline {change.Id}{hint}", stored);
        }
    }

    // One that exists stays as it is, but for the gaps and the charset, which change nothing for other runs.
    private static async Task<(string, PipelineDefinition)> PlanOwnAsync(
        FileIndex index,
        FolderJob job,
        List<Change> changes,
        CancellationToken cancellation
    )
    {
        var id = $"{index.Name}-attachment";
        var existing = await FindAsync(index.Proxy, id, cancellation);
        var pipeline = existing ?? new PipelineDefinition(new MapValue(Encoding.UTF8.GetBytes(IndexFormat.Pipeline)));
        var unchanged = Reading.Of(pipeline);
        var gainsGaps = false;
        foreach (var step in Reading.ReadersIn(pipeline))
        {
            gainsGaps |= ReadingChoices.AddFields(step, FieldSet.Of(Field.Gaps));
        }

        var mustChange = (job.Charset is not null && IndexFormat.AddCharsetField(pipeline)) || existing is null;
        if (mustChange || gainsGaps)
        {
            changes.Add(new Change(id, pipeline) { CanDoWithout = mustChange ? null : unchanged });
        }

        return (id, pipeline);
    }

    private static void ApplyChoices(PipelineDefinition pipeline, FolderJob job, string id)
    {
        var readers = Reading.ReadersIn(pipeline);
        if (readers.Count == 0 && job.Choices != ReadingChoices.None)
        {
            throw new CommandException(
                $"The pipeline {id} has no attachment step of its own that could take these options."
            );
        }

        readers.ForEach(job.Choices.ApplyTo);
        if (job.Charset is not null)
        {
            IndexFormat.AddCharsetField(pipeline);
        }
    }

    private static async Task<bool> ReadsFilesAsync(
        ProxyCalls proxy,
        PipelineDefinition pipeline,
        int depth,
        CancellationToken cancellation
    )
    {
        const int DeepestCall = 3;
        if (pipeline.Flatten().Any(ExtractionProcessors.Includes))
        {
            return true;
        }

        var called = pipeline
            .Flatten()
            .Where(step => step.Type == "pipeline" && depth < DeepestCall)
            .Select(step => step["name"]?.AsText());
        foreach (var id in called.OfType<string>().Distinct())
        {
            var callee = await FindAsync(proxy, id, cancellation);
            if (callee is not null && await ReadsFilesAsync(proxy, callee, depth + 1, cancellation))
            {
                return true;
            }
        }

        return false;
    }

    private static async Task<PipelineDefinition?> FindAsync(
        ProxyCalls proxy,
        string id,
        CancellationToken cancellation
    )
    {
        var found = await proxy.GetAsync(PathOf(id), cancellation);
        return found.Status != 404 && proxy.Require($"read the pipeline {id}", found)[id] is MapValue body
            ? new(body)
            : null;
    }

    private static string PathOf(string id) => RequestTarget.PathOf("_ingest", "pipeline", id);

    private sealed record Change(string Id, PipelineDefinition Definition)
    {
        /// <summary>How the pipeline reads files without this change; null if the run cannot do without it.</summary>
        public Reading? CanDoWithout { get; init; }
    }
}
