namespace IngestProxy.Extraction.Limits;

/// <summary>
/// What one file, with all that is embedded in it, may use up, and which of its parts could not be read.
/// </summary>
internal sealed class ExtractionBudget(ExtractionOptions options)
{
    private long _inflated;
    private int _entries;
    private int _progress;

    public ExtractionOptions Options => options;

    public int MaxEmbeddingDepth => options.MaxEmbeddingDepth;

    /// <summary>
    /// A counter that changes while the parser makes progress. Another thread reads it to tell a long file from a hang.
    /// </summary>
    public int Progress => Volatile.Read(ref _progress);

    /// <summary>Stops a parser in the caller's own process. A worker is ended instead.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Asks for up to so many further cores, and gives the number that are idle. Each call replaces the loan before it.
    /// Only the thread that reads the file may call it.
    /// </summary>
    public Func<int, int> BorrowCores { get; init; } = _ => 0;

    public Gaps Gaps { get; set; }

    /// <summary>The stack of the first bug in a parser after which reading went on.</summary>
    public string? BugStack { get; set; }

    /// <summary>
    /// Records a gap. Call it wherever reading goes on without a part of the file that may have held text.
    /// </summary>
    public void NoteGap(Gaps gap) => Gaps |= gap;

    /// <summary>
    /// Shows that the parser has not hung. Call it for each page, row, record or other piece of the input.
    /// </summary>
    /// <exception cref="OperationCanceledException">Nobody waits for the result any more.</exception>
    public void ReportProgress()
    {
        Volatile.Write(ref _progress, _progress + 1);
        Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Counts an entry of an archive, at any depth.</summary>
    public void CountEntry()
    {
        ReportProgress();
        if (++_entries > options.MaxArchiveEntries)
        {
            throw new ExtractionException(
                ExtractionFailure.LimitExceeded,
                $"The file has more than {options.MaxArchiveEntries} entries. "
                    + "Raise Extraction:MaxArchiveEntries to allow more."
            );
        }
    }

    /// <summary>Counts bytes as they come out of a decompressor, since declared sizes can lie.</summary>
    public void CountInflated(int count)
    {
        ReportProgress();
        _inflated += count;
        if (_inflated > options.MaxInflatedBytes)
        {
            throw new ExtractionException(
                ExtractionFailure.LimitExceeded,
                $"The file unpacks to more than {options.MaxInflatedBytes} bytes. "
                    + "Raise Extraction:MaxInflatedBytes to allow more."
            );
        }
    }
}
