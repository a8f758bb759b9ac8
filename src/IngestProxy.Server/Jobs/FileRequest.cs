using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Ocr;

namespace IngestProxy.Jobs;

/// <summary>
/// The request of a <see cref="FileJob"/>: what is wanted of the file, and the settings that parsers use. It has few
/// kinds of property, because a new worker must compile a reader for each before it can start on its first file.
/// </summary>
internal sealed class FileRequest
{
    public long MaxChars { get; set; }

    public long Fields { get; set; }

    public long PassageChars { get; set; }

    public long PassageOverlap { get; set; }

    public long MostPages { get; set; }

    public long MostPassages { get; set; }

    public long MostFiles { get; set; }

    public long MaxProperties { get; set; }

    public bool GuessesLanguage { get; set; }

    public string? Name { get; set; }

    public string? Password { get; set; }

    public string? Charset { get; set; }

    public string? OcrLanguages { get; set; }

    public bool OcrReadsAllPictures { get; set; }

    public IReadOnlyList<IReadOnlyList<string>> AllowedTypes { get; set; } = [];

    public IReadOnlyList<string> ForbiddenTypes { get; set; } = [];

    public bool ElasticsearchTypesOnly { get; set; }

    public IReadOnlyList<string> SkippedNames { get; set; } = [];

    public bool OnlyDetects { get; set; }

    public bool PdfFastPath { get; set; }

    public string TesseractPath { get; set; } = "";

    public long MaxEmbeddingDepth { get; set; }

    public long MaxArchiveEntries { get; set; }

    public long MaxInflatedBytes { get; set; }

    /// <summary>The path of a file that is not sent as the job's input. See <see cref="SharedFile"/>.</summary>
    public string? SharedPath { get; set; }

    public long SharedStart { get; set; }

    public long SharedLength { get; set; }

    public static FileRequest Of(ExtractionRequest request, ExtractionOptions options) =>
        new()
        {
            MaxChars = request.MaxChars,
            Fields = (long)request.Fields.Bits,
            PassageChars = request.Passages.MaxChars,
            PassageOverlap = request.Passages.Overlap,
            MostPages = request.Lists.Pages,
            MostPassages = request.Lists.Passages,
            MostFiles = request.Lists.Files,
            MaxProperties = request.Lists.Properties,
            GuessesLanguage = request.GuessesLanguage,
            Name = request.Name is "" ? null : request.Name,
            Password = request.Password is "" ? null : request.Password,
            Charset = request.Charset,
            OcrLanguages = request.OcrLanguages,
            OcrReadsAllPictures = request.OcrReadsAllPictures,
            AllowedTypes = request.Types.Allowed,
            ForbiddenTypes = request.Types.Forbidden,
            ElasticsearchTypesOnly = request.Types.ElasticsearchOnly,
            SkippedNames = request.SkippedNames.Patterns,
            OnlyDetects = request.OnlyDetects,
            PdfFastPath = options.PdfFastPath,
            TesseractPath = request.OcrLanguages is null ? "" : Tesseract.Locate(options.TesseractPath),
            MaxEmbeddingDepth = options.MaxEmbeddingDepth,
            MaxArchiveEntries = options.MaxArchiveEntries,
            MaxInflatedBytes = options.MaxInflatedBytes,
        };

    public ExtractionRequest ToRequest() =>
        new()
        {
            MaxChars = (int)MaxChars,
            Fields = new FieldSet((ulong)Fields),
            Passages = new PassageOptions((int)PassageChars, (int)PassageOverlap),
            Lists = new ListLimits((int)MostPages, (int)MostPassages, (int)MostFiles, (int)MaxProperties),
            GuessesLanguage = GuessesLanguage,
            Name = Name,
            Password = Password,
            Charset = Charset,
            OcrLanguages = OcrLanguages,
            OcrReadsAllPictures = OcrReadsAllPictures,
            Types = new TypeFilter(AllowedTypes, ElasticsearchTypesOnly) { Forbidden = ForbiddenTypes },
            SkippedNames = new NameFilter(SkippedNames),
            OnlyDetects = OnlyDetects,
        };

    public ExtractionOptions ToOptions() =>
        new()
        {
            PdfFastPath = PdfFastPath,
            TesseractPath = TesseractPath,
            MaxEmbeddingDepth = (int)MaxEmbeddingDepth,
            MaxArchiveEntries = (int)MaxArchiveEntries,
            MaxInflatedBytes = MaxInflatedBytes,
        };
}
