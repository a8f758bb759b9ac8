using System.Text.RegularExpressions;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;

namespace IngestProxy.Pipelines.Results;

/// <summary>
/// Keeps the further properties to what a cluster takes under its default settings and dynamic mapping.
/// </summary>
internal static partial class ClusterLimits
{
    // A cluster refuses a document with more than 10,000 nested objects. These three limits add up to that number.
    private const int MaxPagesAndPassages = 8_000;
    private const int MaxFiles = 1_000;
    private const int MaxProperties = 1_000;

    /// <summary>Limits the lengths of the result's lists. Call it once the request's fields are settled.</summary>
    public static ExtractionRequest WithListLimits(this ExtractionRequest request)
    {
        var wantsBoth = request.Fields.Contains(Field.PageTexts) && request.Fields.Contains(Field.Passages);
        var share = wantsBoth ? MaxPagesAndPassages / 2 : MaxPagesAndPassages;
        return request with { Lists = new ListLimits(Pages: share, Passages: share, MaxFiles, MaxProperties) };
    }

    /// <summary>
    /// Adds a space to a value that looks like a date. Dynamic mapping would make a date of a field whose first value
    /// looks like one, and refuse every other value, even in the same document. A space after the value prevents that,
    /// and changes no word.
    /// </summary>
    public static string GuardDate(string value) => DetectedDate().IsMatch(value) ? value + ' ' : value;

    /// <summary>Guards every string of the details. The spaces count toward the limit of each property.</summary>
    public static ExtractionResult GuardDates(ExtractionResult result, int maxChars)
    {
        var details = result.Details;
        if (details.IsEmpty)
        {
            return result;
        }

        var pages = new CharacterBudget(maxChars, GuardDate);
        var files = new CharacterBudget(maxChars, GuardDate);
        var mail = new CharacterBudget(maxChars, GuardDate);
        var properties = new CharacterBudget(maxChars, GuardDate);
        var markdown = new CharacterBudget(maxChars, GuardDate);
        var guarded = new FileDetails
        {
            Pages = PageText.Within(details.Pages, pages),
            Mail = details.Mail?.Within(mail),
            Embedded = EmbeddedFile.Within(details.Embedded, files).ConvertAll(GuardContentType),
            Properties = [.. details.Properties.Select(property => property.Within(properties)).OfType<FileProperty>()],
            Markdown =
                details.Markdown is { } text && DetectedDate().IsMatch(text) ? markdown.Take(text) : details.Markdown,
            Passages = GuardPassages(details.Passages, maxChars),
        };
        var isCut =
            guarded.Passages.Count < details.Passages.Count
            || Array.Exists([pages, files, mail, properties, markdown], budget => budget.IsExceeded);
        return result with { Details = guarded, Truncated = result.Truncated || isCut };
    }

    private static EmbeddedFile GuardContentType(EmbeddedFile file) =>
        file with
        {
            ContentType = file.ContentType is { } type ? GuardDate(type) : null,
        };

    // No date is as long as the shortest passage may be, so the space always has room within its passage.
    private static List<Passage> GuardPassages(IReadOnlyList<Passage> passages, int maxChars)
    {
        var room = maxChars < 0 ? long.MaxValue : maxChars;
        List<Passage> guarded = [];
        foreach (var original in passages)
        {
            var passage = original with
            {
                Text = GuardDate(original.Text),
                Headings = [.. original.Headings.Select(GuardDate)],
                File = original.File is { } name ? GuardDate(name) : null,
            };
            room -= passage.Length();
            if (room < 0)
            {
                break;
            }

            guarded.Add(passage);
        }

        return guarded;
    }

    // The default dynamic_date_formats: strict_date_optional_time, yyyy/MM/dd HH:mm:ss and yyyy/MM/dd. A bare number is
    // never tried.
    [GeneratedRegex(
        """
            \A[+-]?[0-9]{4,19} (?=[-/T])
            ( ([-/][0-9]{1,2}){0,2} (T[!-~]{0,70})? | ([-/][0-9]{1,2}){2} (\ [0-9:]{5,8})? (Z|[+-][0-9:]{2,8})? )\z
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex DetectedDate();
}
