namespace IngestProxy.Pipelines;

/// <summary>The values of the <c>layout</c> option.</summary>
internal enum XmlLayout
{
    Nested,
    Flat,
}
