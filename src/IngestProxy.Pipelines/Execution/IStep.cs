using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>
/// An entry of a <see cref="StepList"/>: one step, or a run of them that the cluster does in one call.
/// </summary>
internal interface IStep : IProcessor
{
    /// <summary>Names this step as the origin of a failure, unless one inside it has been named.</summary>
    void Blame(IngestException failure, IngestDocument document);
}
