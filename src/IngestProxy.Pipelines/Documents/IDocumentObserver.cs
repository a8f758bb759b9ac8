using IngestProxy.Extraction;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>Receives what happens to one document, including events that its sender never hears of.</summary>
internal interface IDocumentObserver
{
    void EnteredPipeline(string id);

    /// <param name="name">The file's name, or null if the document gives none.</param>
    void StartFile(string? name);

    void ReadFile(ExtractionResult result);

    /// <summary>The document goes on as if nothing had failed.</summary>
    void Ignored(IngestException failure);

    /// <summary>An <c>on_failure</c> handler takes over.</summary>
    void Handled(IngestException failure);
}
