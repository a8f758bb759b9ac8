namespace IngestProxy.Writes.Items;

/// <summary>What the proxy has to do for an item before it is forwarded.</summary>
internal enum ItemWork
{
    /// <summary>The item is forwarded as it came.</summary>
    None,

    /// <summary>Run the heads of its pipelines, and read the files in its attachment fields.</summary>
    Enrich,

    /// <summary>Read the stored document, merge this update into it, and enrich the result.</summary>
    Merge,
}
