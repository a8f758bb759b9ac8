using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Ocr;

namespace IngestProxy.Extraction;

/// <summary>
/// How a file is read, and how much it may cost. Lengths are in UTF-16 units, as those of strings are.
/// </summary>
/// <remarks>
/// A value that is out of range makes the call that uses it throw an <see cref="ArgumentException"/>.
/// </remarks>
public sealed record ReadOptions
{
    private static readonly ExtractionOptions DefaultLimits = new();

    /// <summary>The file's name. It settles the type where the bytes do not, as between CSV and plain text.</summary>
    public string? Name { get; init; }

    /// <summary>The password for a locked file. It is also tried on locked files inside that file.</summary>
    public string? Password { get; init; }

    /// <summary>
    /// The charset, such as <c>shift_jis</c>, for text that does not declare its own. By default it is detected.
    /// </summary>
    public string? Charset { get; init; }

    /// <summary>Whether to make Markdown and passages. True by default; false is faster.</summary>
    public bool IncludeStructure { get; init; } = true;

    /// <summary>The longest passage, of 100 characters or more. The default is 1,500.</summary>
    public int PassageChars { get; init; } = PassageOptions.Default.MaxChars;

    /// <summary>The most that a passage repeats, in whole sentences, of the one before it. The default is 0.</summary>
    public int PassageOverlap { get; init; } = PassageOptions.Default.Overlap;

    /// <summary>
    /// The languages for OCR, as two-letter codes or Tesseract's names such as <c>chi_tra</c>. Any entry turns OCR on.
    /// </summary>
    public IReadOnlyList<string> OcrLanguages { get; init; } = [];

    /// <summary>The OCR program: a path, or a name to look for in PATH. The default is <c>tesseract</c>.</summary>
    public string TesseractPath { get; init; } = DefaultLimits.TesseractPath;

    /// <summary>Reading stops after this many characters. The default is 10 million, and -1 reads to the end.</summary>
    public int MaxChars { get; init; } = 10_000_000;

    /// <summary>How long parsing may take: up to 30 days, or without end. The default is 10 minutes.</summary>
    public TimeSpan Timeout { get; init; } = DefaultLimits.Timeout;

    /// <summary>How many bytes may be unpacked from the file. The default is 4 GiB.</summary>
    public long MaxInflatedBytes { get; init; } = DefaultLimits.MaxInflatedBytes;

    /// <summary>How many entries of archives may be read in the file. The default is a million.</summary>
    public int MaxArchiveEntries { get; init; } = DefaultLimits.MaxArchiveEntries;

    /// <summary>How deep files inside files are followed, from 0 to 100. The default is 16.</summary>
    public int MaxEmbeddingDepth { get; init; } = DefaultLimits.MaxEmbeddingDepth;

    /// <summary>Shows only the file's name, so that the password reaches no log.</summary>
    /// <returns>A text for debugging.</returns>
    public override string ToString() => $"{nameof(ReadOptions)} {{ {nameof(Name)} = {Name} }}";

    internal ExtractionRequest ToRequest()
    {
        var passages = new PassageOptions(PassageChars, PassageOverlap);
        var isKnownCharset = Charset is null || Detection.Charsets.Charset.FromLabel(Charset) is not null;
        var languages = OcrLanguages.Select(Ocr.OcrLanguages.Find).ToList();
        Require(passages.MaxCharsFault is null, nameof(PassageChars), passages.MaxCharsFault);
        Require(passages.OverlapFault is null, nameof(PassageOverlap), passages.OverlapFault);
        Require(MaxChars >= -1, nameof(MaxChars), "must be -1 or higher");
        Require(isKnownCharset, nameof(Charset), "must name a charset, such as shift_jis");
        Require(!languages.Contains(null), nameof(OcrLanguages), "must hold two-letter codes or Tesseract's names");

        var fields = FieldSet.Default.With(Field.Gaps);
        return new ExtractionRequest
        {
            Name = Name,
            Password = Password,
            Charset = Charset,
            MaxChars = MaxChars,
            Passages = passages,
            OcrLanguages = languages is [] ? null : string.Join('+', languages),
            Fields = IncludeStructure ? fields.With(Field.Markdown).With(Field.Passages) : fields,
        };
    }

    internal ExtractionOptions ToLimits()
    {
        var isFinite = Timeout > TimeSpan.Zero && Timeout <= TimeSpan.FromDays(30);
        var isInfinite = Timeout == System.Threading.Timeout.InfiniteTimeSpan;
        Require(isFinite || isInfinite, nameof(Timeout), "must be above zero and at most 30 days, or infinite");
        Require(MaxInflatedBytes > 0, nameof(MaxInflatedBytes), "must be above 0");
        Require(MaxArchiveEntries > 0, nameof(MaxArchiveEntries), "must be above 0");
        Require(MaxEmbeddingDepth is >= 0 and <= 100, nameof(MaxEmbeddingDepth), "must be from 0 to 100");
        Require(!string.IsNullOrWhiteSpace(TesseractPath), nameof(TesseractPath), "must name a program");
        return new ExtractionOptions
        {
            MaxInflatedBytes = MaxInflatedBytes,
            MaxArchiveEntries = MaxArchiveEntries,
            MaxEmbeddingDepth = MaxEmbeddingDepth,
            TesseractPath = OcrLanguages is [] ? TesseractPath : Tesseract.Locate(TesseractPath),
        };
    }

    private static void Require(bool holds, string option, string? rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"{nameof(ReadOptions)}.{option} {rule}.");
        }
    }
}
