using IngestProxy.Extraction;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>Is told what happens to one document, including what its sender never hears of.</summary>
internal interface IDocumentObserver
{
    void EnteredPipeline(string id);

    /// <param name="name">As the document gives it, if it does.</param>
    void StartFile(string? name);

    void ReadFile(ExtractionResult result);

    /// <summary>The document goes on as if nothing had failed.</summary>
    void Ignored(IngestException failure);

    /// <summary>An <c>on_failure</c> handler takes over.</summary>
    void Handled(IngestException failure);
}
