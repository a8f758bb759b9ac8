namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// The layouts of a stored form, by the number that its guard records. Clusters hold them for good, so a layout is
/// never changed, only followed by another.
/// </summary>
internal enum StoredFormat
{
    /// <summary>The guard's handler lists the head's steps. Every release reads this format.</summary>
    Plain = 1,

    /// <summary>
    /// The guard's handler lists the head's steps within <see cref="Gates"/>, for a head that may end the pipeline
    /// early.
    /// </summary>
    Gated = 2,
}
