namespace IngestProxy.Commands.Comparison;

/// <summary>A file that was not compared.</summary>
internal sealed record SkippedFile(string Path, string Reason);

/// <summary>What a comparison has found so far. Its size does not grow with the number of files.</summary>
internal sealed class Findings(CompareJob job)
{
    // The most files in one list.
    private const int Listed = 1000;

    // A file can name its own type.
    private const int MaxFormats = 200;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Totals> _formats = [];

    public CompareJob Job => job;

    /// <summary>How many files the folder has, of those that the filter selects.</summary>
    public long Found { get; set; }

    /// <summary>How many of them are to be compared.</summary>
    public long Chosen => Math.Min(Found, job.Sample ?? long.MaxValue);

    public long Done => All.Files + Skipped.Count;

    /// <summary>Why the run ended early, if it did.</summary>
    public string? Stopped { get; set; }

    /// <summary>Whether a file was skipped that should have been compared.</summary>
    public bool HasFaults { get; private set; }

    public Totals All { get; } = new();

    /// <summary>By media type, the commonest first.</summary>
    public List<(string Type, Totals Totals)> Formats =>
        [
            .. _formats
                .OrderByDescending(format => format.Value.Files)
                .ThenBy(format => format.Key, StringComparer.Ordinal)
                .Select(format => (format.Key, format.Value)),
        ];

    public Ranking<ComparedFile> Weak { get; } = new(Listed);

    /// <summary>Those that miss some words, but too few to be weak.</summary>
    public Ranking<ComparedFile> SmallLosses { get; } = new(Listed);

    public IReadOnlyDictionary<KnownDifference, Ranking<ComparedFile>> Known { get; } =
        Enum.GetValues<KnownDifference>().ToDictionary(kind => kind, _ => new Ranking<ComparedFile>(Listed));

    public Ranking<ComparedFile> MostLost { get; } = new(Listed);

    public Ranking<ComparedFile> MostGained { get; } = new(Listed);

    public Ranking<ComparedFile> Failed { get; } = new(Listed);

    public Ranking<SkippedFile> Skipped { get; } = new(Listed);

    public void Add(ComparedFile file)
    {
        lock (_gate)
        {
            All.Add(file);
            var format = _formats.Count < MaxFormats || _formats.ContainsKey(file.Format) ? file.Format : "other";
            if (!_formats.TryGetValue(format, out var totals))
            {
                _formats[format] = totals = new Totals();
            }

            totals.Add(file);

            if (file.Known is { } known)
            {
                Known[known].Add(file, file.Gained.Count, file.Path);
                return;
            }

            var losses =
                file.Verdict == Verdict.Weak ? Weak
                : file.Missing.Count > 0 ? SmallLosses
                : null;
            losses?.Add(file, file.Missing.Count, file.Path);
            if (file.Verdict == Verdict.Failed)
            {
                Failed.Add(file, 0, file.Path);
            }

            if (file.Lost.Count > 0)
            {
                MostLost.Add(file, file.Lost.Count, file.Path);
            }

            if (file.Gained.Count > 0)
            {
                MostGained.Add(file, file.Gained.Count, file.Path);
            }
        }
    }

    public void Skip(string path, string reason, bool isFault)
    {
        lock (_gate)
        {
            HasFaults |= isFault;
            Skipped.Add(new SkippedFile(path, reason), isFault ? 1 : 0, path);
        }
    }
}
