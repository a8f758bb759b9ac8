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

    /// <summary>With an error or with a result.</summary>
    public string? BugStack { get; set; }

    public string ContentType { get; set; } = "";

    public bool Truncated { get; set; }

    public bool HadParser { get; set; }

    public int? Pages { get; set; }

    public int? Gaps { get; set; }

    public string? Sha256 { get; set; }

    /// <summary>By the names of the <see cref="Field"/>s.</summary>
    public Dictionary<string, string> Metadata { get; set; } = [];

    /// <summary>Null if there are none, as for most requests.</summary>
    public FileDetails? Details { get; set; }

    public static FileAnswer Of(ExtractionResult result)
    {
        var answer = new FileAnswer
        {
            ContentType = result.ContentType,
            Truncated = result.Truncated,
            HadParser = result.HadParser,
            Pages = result.Pages,
            Gaps = (int)result.Gaps,
            Sha256 = result.Sha256,
            BugStack = result.BugStack,
            Details = result.Details.IsEmpty ? null : result.Details,
        };
        foreach (var (field, value) in result.Metadata) answer.Metadata[field.ToString()] = value;
        return answer;
    }

    /// <exception cref="ExtractionException">The file is at fault.</exception>
    /// <exception cref="ExtractionUnavailableException">The machine is.</exception>
    public ExtractionResult ToResult(string text)
    {
        if (Error is not null)
        {
            throw Failure is { } failure
                ? new ExtractionException((ExtractionFailure)failure, Error) { BugStack = BugStack }
                : new ExtractionUnavailableException(Error);
        }

        Dictionary<Field, string> metadata = [];
        foreach (var (name, value) in Metadata)
        {
            metadata[Enum.TryParse<Field>(name, out var field) ? field : throw new InvalidDataException()] = value;
        }

        return new ExtractionResult(ContentType, text, Truncated, Pages, metadata)
        {
            HadParser = HadParser,
            Gaps = (Gaps)(Gaps ?? 0),
            Sha256 = Sha256,
            BugStack = BugStack,
            Details = Details ?? FileDetails.None,
        };
    }
}
