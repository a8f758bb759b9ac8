using System.Runtime.InteropServices;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;

namespace IngestProxy.Jobs;

/// <summary>The header of a <see cref="FileJob"/>'s answer. The body is the file's text, in UTF-16.</summary>
internal sealed class FileAnswer
{
    /// <summary>Why the file was not read; null if it was.</summary>
    public string? Error { get; set; }

    /// <summary>The <see cref="ExtractionFailure"/>; null if the error is the machine's and not the file's.</summary>
    public int? Failure { get; set; }

    /// <summary>
    /// Whether the worker failed to open the shared file. If so, no other property is set, and the file must be sent as
    /// the job's input.
    /// </summary>
    public bool CannotOpenSharedFile { get; set; }

    /// <summary>The stack of a bug that a parser met. It can come with an error or with a result.</summary>
    public string? BugStack { get; set; }

    public string ContentType { get; set; } = "";

    public bool Truncated { get; set; }

    public bool HadParser { get; set; }

    public int? Pages { get; set; }

    public int? Gaps { get; set; }

    public string? Sha256 { get; set; }

    /// <summary>The file's metadata, by the names of the <see cref="Field"/>s.</summary>
    public Dictionary<string, string> Metadata { get; set; } = [];

    /// <summary>The further properties, or null if there are none, as for most requests.</summary>
    public FileDetails? Details { get; set; }

    /// <summary>
    /// The Markdown, cut into pieces and kept out of <see cref="Details"/>. The JSON writer needs many times a string's
    /// size to escape it.
    /// </summary>
    public List<string>? MarkdownPieces { get; set; }

    public static FileAnswer Of(ExtractionResult result)
    {
        var otherDetails = result.Details with { Markdown = null };
        var answer = new FileAnswer
        {
            ContentType = result.ContentType,
            Truncated = result.Truncated,
            HadParser = result.HadParser,
            Pages = result.Pages,
            Gaps = (int)result.Gaps,
            Sha256 = result.Sha256,
            BugStack = result.BugStack,
            Details = otherDetails.IsEmpty ? null : otherDetails,
            MarkdownPieces = result.Details.Markdown is { } markdown ? PiecesOf(markdown) : null,
        };
        foreach (var (field, value) in result.Metadata)
        {
            answer.Metadata[field.ToString()] = value;
        }

        return answer;
    }

    /// <exception cref="ExtractionException">The file is at fault.</exception>
    /// <exception cref="ExtractionUnavailableException">The machine is at fault.</exception>
    public ExtractionResult ToResult(string text)
    {
        if (CannotOpenSharedFile)
        {
            throw new SharedFileException();
        }

        if (Error is not null)
        {
            throw Failure is { } failure
                ? new ExtractionException((ExtractionFailure)failure, Error) { BugStack = BugStack }
                : new ExtractionUnavailableException(Error);
        }

        Dictionary<Field, string> metadata = [];
        foreach (var (name, value) in Metadata)
        {
            if (!Enum.TryParse<Field>(name, out var field))
            {
                throw new InvalidDataException();
            }

            metadata[field] = value;
        }

        var details = Details ?? FileDetails.None;
        if (MarkdownPieces is not null)
        {
            details = details with { Markdown = string.Concat(CollectionsMarshal.AsSpan(MarkdownPieces)) };
        }

        return new ExtractionResult(ContentType, text, Truncated, Pages, metadata)
        {
            HadParser = HadParser,
            Gaps = (Gaps)(Gaps ?? 0),
            Sha256 = Sha256,
            BugStack = BugStack,
            Details = details,
        };
    }

    private static List<string> PiecesOf(string text)
    {
        const int LongestPiece = 32 << 10;
        List<string> pieces = [];
        var start = 0;
        while (start < text.Length)
        {
            var end = Math.Min(start + LongestPiece, text.Length);
            if (end < text.Length && char.IsLowSurrogate(text[end]))
            {
                end--;
            }

            pieces.Add(text[start..end]);
            start = end;
        }

        return pieces;
    }
}
