using IngestProxy.Extraction;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Rules;

namespace IngestProxy.Pipelines.Execution;

/// <summary>The services and limits that the steps of one request use, besides their document.</summary>
internal sealed record IngestContext(
    IDocumentExtractor Extractor,
    IPipelineCluster Cluster,
    CancellationToken Cancellation
)
{
    public RuleSet Rules { get; init; } = RuleSet.None;

    public required ITransformWorker Transforms { get; init; }

    /// <summary>
    /// The request's share of the workers. Every call of <see cref="Extractor"/> and <see cref="Transforms"/> goes
    /// through it.
    /// </summary>
    public required WorkerQuota Workers { get; init; }

    public required StepLimits Limits { get; init; }

    public DocumentBudget BudgetOf(IngestDocument document) => document.Budget ??= new DocumentBudget(Limits);

    /// <summary>See <see cref="DocumentBudget.TakeTurnAsync"/>.</summary>
    public ValueTask TakeTurnAsync(IngestDocument document) =>
        BudgetOf(document).TakeTurnAsync(document.Source, Cancellation);

    /// <summary>Runs a processor, and counts all that it does before its first wait against the document.</summary>
    public ValueTask RunMeasuredAsync(IProcessor processor, IngestDocument document)
    {
        using (BudgetOf(document).Measure())
        {
            return processor.RunAsync(document, this);
        }
    }
}
