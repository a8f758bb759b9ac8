using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>rename</c>: moves a value to a field that does not exist yet.</summary>
internal sealed class RenameProcessor(ProcessorConfig config) : IProcessor
{
    private readonly TemplatedPath _field = new(config.RequiredString("field"));
    private readonly TemplatedPath _target = new(config.RequiredString("target_field"));
    private readonly bool _ignoreMissing = config.Flag("ignore_missing");
    private readonly bool _override = config.Flag("override");

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var field = _field.For(document);
        var target = _target.For(document);
        if (!field.IsOrdinary || !target.IsOrdinary)
        {
            throw new NotNativeException();
        }

        if (document.FindStrictly(field) is not { } value)
        {
            return _ignoreMissing ? default : throw IngestException.IllegalArgument($"field [{field}] doesn't exist");
        }

        if (document.FindStrictly(target) is not null && !_override)
        {
            throw IngestException.IllegalArgument($"field [{target}] already exists");
        }

        // Remove the field first, so that it can move below its own name.
        document.Remove(field);
        try
        {
            document.Set(target, value);
        }
        catch (IngestException)
        {
            document.Set(field, value);
            throw;
        }

        return default;
    }
}
