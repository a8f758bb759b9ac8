using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary>
/// <c>gsub</c>: replaces the matches of a regular expression in a string, or in each string of a list.
/// </summary>
internal sealed class GsubProcessor(ProcessorConfig config, PipelineOptions options) : IProcessor
{
    public const string Name = "gsub";

    private readonly TextField _field = new(config);
    private readonly TransformRunner _substitution = new(
        new Substitution(config, options),
        TransformStep.Of(config.Step, options)
    );

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        if (_field.Read(document) is not { } value)
        {
            return default;
        }

        if (_field.WritesCopy)
        {
            context.BudgetOf(document).Charge(ValueSize.Of(value));
        }

        return _substitution.RunAsync(value, document, context);
    }
}
