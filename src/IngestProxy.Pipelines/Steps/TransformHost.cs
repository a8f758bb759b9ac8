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

    /// <param name="step">The step whose transform is run.</param>
    /// <param name="input">The value, in <see cref="InputEncoding"/>. The output may refer to these bytes.</param>
    /// <param name="output">Receives the encoded outcome.</param>
    /// <param name="maxBytes">The limit on the output.</param>
    /// <returns>False if the outcome exceeds <paramref name="maxBytes"/>.</returns>
    public bool TryRun(TransformStep step, ReadOnlyMemory<byte> input, OutputBuffer output, long maxBytes)
    {
        var value = InputEncoding.Read(input);
        try
        {
            var outcome = TransformOutcome.Of(GetOrCreate(step), value, trial: null);
            return OutcomeEncoding.TryWrite(outcome, value, output, maxBytes);
        }
        catch (NotNativeException)
        {
            output.Write(OutcomeEncoding.NotNative);
            return true;
        }
    }

    private ITransform GetOrCreate(TransformStep step)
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
        var transform = ProcessorCatalog.CreateTransform(new ProcessorConfig(definition), step.ToSettings());
        _transforms[step] = transform;
        return transform;
    }
}
