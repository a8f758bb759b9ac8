namespace IngestProxy.Extraction.Details;

/// <summary>The most entries that each list among the <see cref="FileDetails"/> may have.</summary>
internal sealed record ListLimits(int Pages, int Passages, int Files, int Properties)
{
    /// <summary>The limits for a caller that has none of its own. They only bound the memory.</summary>
    public static ListLimits Default { get; } =
        new(Pages: 100_000, Passages: 100_000, Files: 10_000, Properties: 10_000);
}
