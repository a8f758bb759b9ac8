using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Processors;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Processors.Xml;
using IngestProxy.Pipelines.Transforms;

namespace IngestProxy.Pipelines.Steps;

/// <summary>Checks a step's options, and returns a processor that cannot be misconfigured.</summary>
internal delegate IProcessor ProcessorFactory(ProcessorConfig config, StepCompiler compiler);

/// <summary>The processors that the proxy runs with its own code. A new processor needs one line here.</summary>
internal static class ProcessorCatalog
{
    public static ProcessorFactory? Find(string type) =>
        type switch
        {
            "append" => (config, _) => new AppendProcessor(config),
            ExtractionProcessors.Attachment => (config, _) => new AttachmentProcessor(config),
            "convert" => (config, _) => new ConvertProcessor(config),
            "drop" => (_, _) => new DropProcessor(),
            "fail" => (config, _) => new FailProcessor(config),
            "foreach" => (config, compiler) => new ForEachProcessor(config, compiler),
            GsubProcessor.Name => (config, compiler) => new GsubProcessor(config, compiler.Options),
            "pipeline" => (config, compiler) => new PipelineProcessor(config, compiler),
            "remove" => (config, _) => new RemoveProcessor(config),
            "rename" => (config, _) => new RenameProcessor(config),
            "set" => (config, _) => new SetProcessor(config),
            "trim" => (config, _) => new TrimProcessor(config),
            ExtractionProcessors.Xml => (config, compiler) => new XmlProcessor(config, compiler.Options),
            _ => null,
        };

    /// <summary>Makes, in a worker, the transform of a step that one of these processors has sent there.</summary>
    public static ITransform CreateTransform(ProcessorConfig config, PipelineOptions options) =>
        config.Step.Type switch
        {
            GsubProcessor.Name => new Substitution(config, options),
            ExtractionProcessors.Xml => new XmlTransform(config, options),
            var other => throw new ArgumentException($"The processor [{other}] has no transform.", nameof(config)),
        };
}
