using System.Collections.Concurrent;

namespace IngestProxy.Commands.Folders;

internal enum FileOutcome
{
    Indexed,
    Unchanged,
    Deleted,
    Skipped,
    Truncated,

    /// <summary>It is in the index, but can be found only by its name.</summary>
    NoText,

    /// <summary>It is in the index with a part of its text.</summary>
    Gaps,
    Changing,
    Failed,
}

/// <summary>A file that the user is told of by name.</summary>
internal sealed record Remark(FileOutcome Outcome, string Path, string Reason)
{
    public IReadOnlyList<string> Gaps { get; init; } = [];
}

/// <summary>What became of the files in one run. Bulks add to it side by side.</summary>
internal sealed class FolderReport
{
    private readonly ConcurrentDictionary<FileOutcome, int> _counts = [];
    private readonly ConcurrentQueue<Remark> _remarks = [];

    /// <summary>Failures come last, where they are seen.</summary>
    public IEnumerable<Remark> Remarks =>
        _remarks.OrderBy(remark => remark.Outcome).ThenBy(remark => remark.Path, StringComparer.Ordinal);

    public int this[FileOutcome outcome] => _counts.GetValueOrDefault(outcome);

    public void Add(FileOutcome outcome, string path, string? reason = null, IReadOnlyList<string>? gaps = null)
    {
        _counts.AddOrUpdate(outcome, 1, (_, count) => count + 1);
        if (reason is not null)
        {
            _remarks.Enqueue(new Remark(outcome, path, reason) { Gaps = gaps ?? [] });
        }
    }

    /// <summary>Notes what the index lacks of a file that it holds, and what would help.</summary>
    public void AddShortfalls(string path, StoredFile file, long size)
    {
        if (file.CutAt is { } limit)
        {
            Add(
                FileOutcome.Truncated,
                path,
                limit < 0
                    ? "It has more pages, passages or files than one document can hold."
                    : $"Only {limit} characters fit. Raise --indexed-chars."
            );
        }

        if (file.Error is not null || (file.HasText && file.Gaps.Count == 0))
        {
            return;
        }

        var advice = file.Gaps.Count > 0 ? string.Join(' ', file.Gaps.Select(AdviceOn)) : WhyNoText(file, size);
        Add(file.HasText ? FileOutcome.Gaps : FileOutcome.NoText, path, advice, file.Gaps);
    }

    private static string AdviceOn(string gap) =>
        gap switch
        {
            "needs_ocr" => "It is or holds a picture or a scan, which --ocr would read.",
            "unsupported" =>
                "No parser reads it, or a file inside it. Give the proxy Extraction:TikaUrl, and use --force.",
            "locked" => "A file inside it is locked. Replace that with an open copy.",
            "damaged" => "It is damaged. Replace it with a sound copy.",
            "too_deep" =>
                "Files lie too deep inside it. Raise the proxy's Extraction:MaxEmbeddingDepth, and use --force.",
            _ => $"It has the gap {gap}.",
        };

    private static string WhyNoText(StoredFile file, long size) =>
        size == 0 ? "The file is empty."
        : file.Reading.Fields.Contains(Extraction.Field.Gaps) ? "No words were found in it."
        : "No words were found in it. If it is a picture or a scan, --ocr would read it.";
}
