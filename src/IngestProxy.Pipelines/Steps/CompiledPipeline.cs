using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Steps;

/// <summary>
/// A stored pipeline's head, tail and handler, each compiled when it is first needed. A pipeline without a guard is all
/// tail.
/// </summary>
internal sealed class CompiledPipeline(StoredPipeline stored, StepCompiler compiler)
{
    private readonly Lazy<StepList> _head = CompileLater(compiler, () => stored.Head);
    private readonly Lazy<StepList> _tail = CompileLater(compiler, () => stored.Tail);
    private readonly Lazy<StepList> _handler = CompileLater(compiler, () => stored.Original.OnFailure, isHandler: true);

    /// <summary>Compiles the head and the handler now, so that a fault shows when the pipeline is stored.</summary>
    public void Check()
    {
        if (stored.Fault is { } fault)
        {
            throw new UnsupportedPipelineException(fault);
        }

        if (stored.AccessPattern is { } pattern)
        {
            throw new UnsupportedPipelineException(
                $"it reads field names only by the [classic] field_access_pattern, not by [{pattern}]"
            );
        }

        _ = _head.Value;
        _ = _handler.Value;
    }

    /// <summary>Compiles the tail too, since the proxy may have to run the whole pipeline.</summary>
    /// <returns>Why the proxy could not run the whole pipeline, or null if it can.</returns>
    public string? FindProblem()
    {
        try
        {
            Check();
            _ = _tail.Value;
            return null;
        }
        catch (Exception fault) when (fault is IngestException or UnsupportedPipelineException)
        {
            return fault.Message;
        }
    }

    /// <param name="document">The document, which is changed in place.</param>
    /// <param name="context">The context of the document's request.</param>
    /// <param name="useHandler">Whether a failure goes to the pipeline's <c>on_failure</c>.</param>
    /// <returns>
    /// Whether the tail is still to run. It is not once the handler has taken over, or a step has ended the pipeline.
    /// </returns>
    public ValueTask<bool> RunHeadAsync(IngestDocument document, IngestContext context, bool useHandler = true) =>
        RunPartAsync(_head, document, context, useHandler);

    public async ValueTask RunTailAsync(IngestDocument document, IngestContext context) =>
        await RunPartAsync(_tail, document, context, useHandler: true);

    public async ValueTask RunWholeAsync(IngestDocument document, IngestContext context)
    {
        if (await RunHeadAsync(document, context))
        {
            await RunTailAsync(document, context);
        }
    }

    // A called pipeline is compiled in the middle of some document's step. That document's budget must not make the
    // compilation fail, because a Lazy would keep the exception for good.
    private static Lazy<StepList> CompileLater(
        StepCompiler compiler,
        Func<IEnumerable<StepDefinition>> steps,
        bool isHandler = false
    ) =>
        new(() =>
        {
            using (DocumentBudget.StopMeasuring())
            {
                return compiler.Compile(steps(), isHandler);
            }
        });

    private async ValueTask<bool> RunPartAsync(
        Lazy<StepList> part,
        IngestDocument document,
        IngestContext context,
        bool useHandler
    )
    {
        Check();
        document.EnterPipeline(stored.Id, context.Cluster.IsOpenSearch);
        try
        {
            await part.Value.RunAsync(document, context);
            return document.Flow == Flow.Continue;
        }
        catch (IngestException failure) when (useHandler && stored.Original.OnFailure.Count > 0)
        {
            await _handler.Value.HandleAsync(failure, document, context);
            return false;
        }
        finally
        {
            document.LeavePipeline();
        }
    }
}
