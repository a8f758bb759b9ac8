using System.Xml;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>
/// Runs <c>xml</c> on the records of a feed. Each record becomes a document, in which the XML itself is not kept.
/// </summary>
internal sealed class RecordProcessor
{
    private readonly IXmlLayout _layout;
    private readonly XmlDialect _dialect;
    private readonly int _maxDepth;

    /// <summary>Reads the options of an <c>xml</c> step, of which <c>field</c> is optional here.</summary>
    /// <exception cref="IngestException">An option is wrong.</exception>
    public RecordProcessor(MapValue step, PipelineOptions options)
    {
        var config = new ProcessorConfig(new StepDefinition(ExtractionProcessors.Xml, step));
        config.Flag("ignore_missing");
        _layout = XmlLayouts.Create(config, config.OptionalPath("field"), options);
        config.ThrowIfAnyUnread();
        RefuseMetadataTargets(config);
        _dialect = _layout.Dialect
            ?? throw config.Error("store_xml", "is false and there is no [xpath], so every document would be empty");

        // A feed's DOCTYPE stands outside its records, so it is refused only on request.
        IgnoresDoctype = _layout is NestedLayout && (config.OptionalBoolean(NestedLayout.IgnoreDoctype) ?? true);
        HasXPath = config.Has("xpath");
        Namespaces = XPathTargets.ReadNamespaces(config);
        _maxDepth = options.MaxXmlDepth;
    }

    /// <summary>
    /// Whether the feed's DOCTYPE is skipped. If not, each record must be read with that DOCTYPE before it.
    /// </summary>
    public bool IgnoresDoctype { get; }

    /// <summary>
    /// Whether the step has an <c>xpath</c> option. Without one, a document holds nothing of the elements around its
    /// record.
    /// </summary>
    public bool HasXPath { get; }

    /// <summary>What the <c>namespaces</c> option binds.</summary>
    public XmlNamespaceManager? Namespaces { get; }

    /// <returns>The document, and what the id's expression found, if there is one.</returns>
    /// <exception cref="XmlException">The record is malformed.</exception>
    /// <exception cref="IngestException">The record exceeds a limit, or a field cannot be set.</exception>
    public (MapValue Source, List<string>? Ids) Run(
        string xml,
        IReadOnlyDictionary<string, string> prefixes,
        RecordId? id,
        IReadOnlyList<XmlItem>? ancestors = null
    )
    {
        var dialect = id is null ? _dialect : _dialect with { SkipsIndentation = false };
        var tree = new XmlRecord(XmlTreeReader.Read(xml, dialect, _maxDepth, prefixes), ancestors ?? []);
        var document = new IngestDocument(new MapValue(), new MapValue());
        foreach (var write in _layout.Arrange(tree, trial: null))
        {
            write.ApplyTo(document);
        }

        return (document.Source, id?.Find(tree));
    }

    // Only the source is sent, so a value in the metadata or below _ingest would be lost.
    private static void RefuseMetadataTargets(ProcessorConfig config)
    {
        var targets = (config.OptionalMap("xpath") ?? [])
            .Select(entry => entry.Value.AsText())
            .Concat([config.OptionalString("field"), config.OptionalString("target_field")]);
        foreach (var target in targets.OfType<string>().Select(text => new FieldPath(text)))
        {
            if (!target.IsOrdinary || target.InIngest)
            {
                throw IngestException.IllegalArgument($"[{target}] is not a field of the document");
            }
        }
    }
}
