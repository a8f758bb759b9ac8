using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Transforms;

/// <summary>The result of a transform: its writes, and the error that ended them, if any.</summary>
internal sealed record TransformOutcome(IEnumerable<FieldWrite> Writes, IngestException? Failure)
{
    /// <summary>Runs a transform to its end, and changes nothing yet.</summary>
    /// <exception cref="TrialFailedException">The work exceeds the trial's limits.</exception>
    /// <exception cref="NotNativeException">The cluster must run the step.</exception>
    public static TransformOutcome Of(ITransform transform, Value input, Trial? trial)
    {
        List<FieldWrite> writes = [];
        try
        {
            foreach (var write in transform.Apply(input, trial))
            {
                writes.Add(write);
            }

            return new TransformOutcome(writes, Failure: null);
        }
        catch (IngestException failure)
        {
            return new TransformOutcome(writes, failure);
        }
    }

    /// <exception cref="IngestException">A field cannot be set, or the transform failed.</exception>
    public void ApplyTo(IngestDocument document)
    {
        const int WritesBetweenChecks = 256;
        var count = 0;
        foreach (var write in Writes)
        {
            if (++count % WritesBetweenChecks == 0)
            {
                ValueLimit.Check();
            }

            write.ApplyTo(document);
        }

        if (Failure is not null)
        {
            throw Failure;
        }
    }
}
