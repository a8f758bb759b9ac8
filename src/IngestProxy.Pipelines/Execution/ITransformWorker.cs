using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>
/// Runs a transform, which is the part of a step that depends on one value alone, in another process.
/// </summary>
internal interface ITransformWorker
{
    /// <param name="step">The step whose transform is run.</param>
    /// <param name="input">The value to transform, as JSON.</param>
    /// <param name="cancellation">Ends the job.</param>
    /// <returns>The encoded outcome, in memory that is the caller's to keep.</returns>
    /// <exception cref="IngestException">The worker ran out of memory or time, or its result is too large.</exception>
    Task<ReadOnlyMemory<byte>> RunAsync(TransformStep step, OutputBuffer input, CancellationToken cancellation);
}

/// <summary>
/// All that a worker needs in order to make a transform: its step, and the settings that apply to it.
/// </summary>
/// <param name="Type">The processor's name.</param>
/// <param name="Options">The processor's own options, as JSON.</param>
/// <param name="DefaultXmlLayout">See <see cref="PipelineOptions.DefaultXmlLayout"/>.</param>
/// <param name="MaxXmlChars">See <see cref="PipelineOptions.MaxXmlChars"/>.</param>
/// <param name="MaxXmlDepth">See <see cref="PipelineOptions.MaxXmlDepth"/>.</param>
/// <param name="ExpressionTimeout">See <see cref="PipelineOptions.ExpressionTimeout"/>.</param>
internal sealed record TransformStep(
    string Type,
    string Options,
    XmlLayout DefaultXmlLayout,
    int MaxXmlChars,
    int MaxXmlDepth,
    TimeSpan ExpressionTimeout
)
{
    public static TransformStep Of(StepDefinition step, PipelineOptions settings) =>
        new(
            step.Type,
            step.WithoutCommonOptions().Body.ToString(),
            settings.DefaultXmlLayout,
            settings.MaxXmlChars,
            settings.MaxXmlDepth,
            settings.ExpressionTimeout
        );

    public PipelineOptions ToSettings() =>
        new()
        {
            DefaultXmlLayout = DefaultXmlLayout,
            MaxXmlChars = MaxXmlChars,
            MaxXmlDepth = MaxXmlDepth,
            ExpressionTimeout = ExpressionTimeout,
        };
}
