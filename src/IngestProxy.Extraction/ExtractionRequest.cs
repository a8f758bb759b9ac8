using System.Security.Cryptography;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction;

/// <summary>What is wanted of one file.</summary>
internal sealed record ExtractionRequest
{
    public const int DefaultMaxChars = 100_000;

    /// <summary>The most UTF-16 units to extract. A negative number lifts the limit.</summary>
    public int MaxChars { get; init; } = DefaultMaxChars;

    /// <summary>The file's name: a hint where the bytes leave the type open.</summary>
    public string? Name { get; init; }

    /// <summary>The password for a locked file. It is also tried on locked files inside that file.</summary>
    public string? Password { get; init; }

    /// <summary>
    /// The name of the charset for text that does not declare its own. If null, the charset is detected.
    /// </summary>
    public string? Charset { get; init; }

    /// <summary>
    /// Tesseract's names of the languages, joined by plus signs, as in <c>eng+deu</c>. Null turns OCR off.
    /// </summary>
    public string? OcrLanguages { get; init; }

    /// <summary>Whether OCR also reads the pictures on a page that has text of its own.</summary>
    public bool OcrReadsAllPictures { get; init; }

    /// <summary>The fields that are wanted. No work is done for any other.</summary>
    public FieldSet Fields { get; init; } = FieldSet.Default;

    public PassageOptions Passages { get; init; } = PassageOptions.Default;

    public ListLimits Lists { get; init; } = ListLimits.Default;

    /// <summary>Whether every text gets a language, however unsure the detection is.</summary>
    public bool GuessesLanguage { get; init; }

    /// <summary>Which types are read, at any depth.</summary>
    public TypeFilter Types { get; init; } = TypeFilter.Any;

    /// <summary>The embedded files that are left out, at any depth.</summary>
    public NameFilter SkippedNames { get; init; } = NameFilter.None;

    /// <summary>
    /// Whether to stop once the type is known and allowed, as for a file that something else will read.
    /// </summary>
    public bool OnlyDetects { get; init; }

    /// <summary>The value of <see cref="Field.Sha256"/>, or null if that is not asked for.</summary>
    public string? HashIfWanted(ReadOnlyMemory<byte> file) =>
        Fields.Contains(Field.Sha256) ? Convert.ToHexStringLower(SHA256.HashData(file.Span)) : null;

    /// <summary>Makes a sink that keeps what the wanted fields need.</summary>
    public TextSink CreateSink() =>
        new(MaxChars, Fields.NeedsOutline ? new EventLog(MaxChars, keepsBlocks: Fields.NeedsStructure) : null);
}
