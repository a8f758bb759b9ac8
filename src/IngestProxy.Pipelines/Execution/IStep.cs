using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>
/// An entry of a <see cref="StepList"/>: one step, or neighbouring steps that the cluster runs in one call.
/// </summary>
internal interface IStep : IProcessor
{
    /// <summary>
    /// Records this step as the origin of a failure, unless a step inside it has been recorded already.
    /// </summary>
    void RecordAsOrigin(IngestException failure, IngestDocument document);
}
