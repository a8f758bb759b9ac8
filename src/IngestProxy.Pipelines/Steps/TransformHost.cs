using System.Text;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Steps;

/// <summary>The worker's side of an <see cref="ITransformWorker"/>. It serves one thread.</summary>
internal sealed class TransformHost
{
    // Compiling a step's expressions can cost more than running them, and most jobs repeat a recent step.
    private const int MaxKeptTransforms = 32;

    private readonly Dictionary<TransformStep, ITransform> _transforms = [];

    /// <param name="step">What to run.</param>
    /// <param name="input">The value, in <see cref="InputEncoding"/>. The output may refer to it.</param>
    /// <param name="output">Gets the encoded outcome.</param>
    /// <param name="maxBytes">For the output.</param>
    /// <returns>False if the outcome takes more than that.</returns>
    public bool TryRun(TransformStep step, ReadOnlyMemory<byte> input, OutputBuffer output, long maxBytes)
    {
        var value = InputEncoding.Read(input);
        try
        {
            var outcome = TransformOutcome.Of(Find(step), value, trial: null);
            return OutcomeEncoding.TryWrite(outcome, value, output, maxBytes);
        }
        catch (NotNativeException)
        {
            output.Write(OutcomeEncoding.NotNative);
            return true;
        }
    }

    private ITransform Find(TransformStep step)
    {
        if (_transforms.TryGetValue(step, out var known))
        {
            return known;
        }

        if (_transforms.Count == MaxKeptTransforms)
        {
            _transforms.Clear();
        }

        var definition = new StepDefinition(step.Type, JsonReader.ReadObject(Encoding.UTF8.GetBytes(step.Options)));
        return _transforms[step] = ProcessorCatalog.CreateTransform(new ProcessorConfig(definition), step.ToSettings());
    }
}
