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

    /// <summary>Opens a locked file, and is tried on locked files inside it.</summary>
    public string? Password { get; init; }

    /// <summary>The name of a charset, for text whose bytes do not say theirs. Null: it is detected.</summary>
    public string? Charset { get; init; }

    /// <summary>Tesseract's names with a plus between them, as in <c>eng+deu</c>. Null: no OCR.</summary>
    public string? OcrLanguages { get; init; }

    /// <summary>Whether OCR also reads the pictures on a page that has text of its own.</summary>
    public bool OcrReadsAllPictures { get; init; }

    /// <summary>No work is done for a field that is not in this set.</summary>
    public FieldSet Fields { get; init; } = FieldSet.Default;

    public PassageOptions Passages { get; init; } = PassageOptions.Default;

    public ListLimits Lists { get; init; } = ListLimits.Default;

    /// <summary>Whether any text gets a language, however unsure that is.</summary>
    public bool GuessesLanguage { get; init; }

    /// <summary>Which types are read, at any depth.</summary>
    public TypeFilter Types { get; init; } = TypeFilter.Any;

    /// <summary>The files inside it that are left out, at any depth.</summary>
    public NameFilter SkippedNames { get; init; } = NameFilter.None;

    /// <summary>
    /// Whether to stop once the type is known and allowed, as for a file that something else will read.
    /// </summary>
    public bool OnlyDetects { get; init; }

    /// <summary>The value of <see cref="Field.Sha256"/>, or null if that is not asked for.</summary>
    public string? HashIfWanted(ReadOnlyMemory<byte> file) =>
        Fields.Contains(Field.Sha256) ? Convert.ToHexStringLower(SHA256.HashData(file.Span)) : null;

    /// <summary>A sink that keeps what these fields need.</summary>
    public TextSink CreateSink() =>
        new(MaxChars, Fields.NeedsOutline ? new EventLog(MaxChars, keepsBlocks: Fields.NeedsStructure) : null);
}
