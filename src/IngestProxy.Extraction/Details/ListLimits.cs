namespace IngestProxy.Extraction.Details;

/// <summary>The most entries that each list among the <see cref="FileDetails"/> may have.</summary>
internal sealed record ListLimits(int Pages, int Passages, int Files, int Properties)
{
    /// <summary>For a caller that has no limits of its own. These only bound the memory.</summary>
    public static ListLimits Default { get; } =
        new(Pages: 100_000, Passages: 100_000, Files: 10_000, Properties: 10_000);
}
