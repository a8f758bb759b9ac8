using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Transforms;

/// <summary>
/// The part of a step whose cost the input decides. It sees one value and not the document, so it gives the same result
/// in the proxy and in a worker.
/// </summary>
internal interface ITransform
{
    /// <summary>Whether the results are maps and lists, which take far less memory as bytes from a worker.</summary>
    bool MakesTrees { get; }

    /// <returns>Null if the value is not small enough to be tried in the proxy's own process.</returns>
    Trial? PlanTrial(Value input);

    /// <summary>Returns the writes, in order. Those before an <see cref="IngestException"/> are applied too.</summary>
    /// <param name="input">The value of the step's field.</param>
    /// <param name="trial">The limits in the proxy's own process; null in a worker.</param>
    /// <exception cref="TrialFailedException">The work exceeds the trial's limits.</exception>
    /// <exception cref="NotNativeException">The cluster must run the step.</exception>
    IEnumerable<FieldWrite> Apply(Value input, Trial? trial);
}
