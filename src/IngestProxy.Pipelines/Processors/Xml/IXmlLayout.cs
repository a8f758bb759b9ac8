using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Transforms;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>One way to write parsed XML into a document.</summary>
internal interface IXmlLayout
{
    /// <summary>
    /// The rules for reading the XML; null if the step would write nothing, so that the XML is not read at all.
    /// </summary>
    XmlDialect? Dialect { get; }

    /// <summary>The fields to set, in order. See <see cref="ITransform.Apply"/>.</summary>
    IEnumerable<FieldWrite> Arrange(XmlItem tree, Trial? trial);
}
