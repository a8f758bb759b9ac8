using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Processors.Xml;

namespace IngestProxy.Pipelines.Processors;

/// <summary>Checks a step's options, and returns a processor that cannot be misconfigured.</summary>
internal delegate IProcessor ProcessorFactory(ProcessorConfig config, StepCompiler compiler);

/// <summary>The processors that the proxy runs with its own code. A new one adds one line.</summary>
internal static class ProcessorCatalog
{
    public static ProcessorFactory? Find(string type) => type switch
    {
        "attachment" => (config, _) => new AttachmentProcessor(config),
        "foreach" => (config, compiler) => new ForEachProcessor(config, compiler),
        "remove" => (config, _) => new RemoveProcessor(config),
        "set" => (config, _) => new SetProcessor(config),
        "xml" => (config, compiler) => new XmlProcessor(config, compiler.Options),
        _ => null,
    };
}
