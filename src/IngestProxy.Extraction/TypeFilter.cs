using System.IO.Enumeration;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction;

/// <summary>Which media types may be read.</summary>
/// <param name="Allowed">
/// Lists of patterns, in which <c>*</c> is any text. A type must fit a pattern of every list.
/// </param>
/// <param name="ElasticsearchOnly">
/// Whether a type is read only if, and only as far as, Elasticsearch has a parser for it.
/// </param>
internal sealed record TypeFilter(IReadOnlyList<IReadOnlyList<string>> Allowed, bool ElasticsearchOnly)
{
    public static TypeFilter Any { get; } = new([], ElasticsearchOnly: false);

    /// <summary>Patterns of which a type must fit none.</summary>
    public IReadOnlyList<string> Forbidden { get; init; } = [];

    public bool ForbidsAny => Allowed.Count > 0 || Forbidden.Count > 0;

    public static bool IsPattern(string text)
    {
        var hasTypeAndSubtype = text.Split('/') is [not "", not ""];
        return (hasTypeAndSubtype || text == "*") && text.All(IsAllowed);

        static bool IsAllowed(char character) =>
            char.IsAsciiLetterOrDigit(character) || character is '/' or '*' or '.' or '+' or '-' or '_';
    }

    /// <summary>Makes the error for a type that the filter does not allow.</summary>
    public ExtractionException RefusalOf(string mediaType)
    {
        var list = NamesAsForbidden(mediaType) ? "among the ForbiddenTypes" : "not among the AllowedTypes";
        return new(
            ExtractionFailure.Forbidden,
            $"The file's type, {MediaTypes.WithoutParameters(mediaType)}, is {list} of the proxy's rules."
        );
    }

    /// <summary>Returns a filter that lets through only what both filters do.</summary>
    public TypeFilter And(TypeFilter other) =>
        new([.. Allowed, .. other.Allowed], ElasticsearchOnly || other.ElasticsearchOnly)
        {
            Forbidden = [.. Forbidden, .. other.Forbidden],
        };

    public bool Allows(string mediaType) =>
        !ForbidsAny || (!NamesAsForbidden(mediaType) && Allowed.All(patterns => MatchesAny(patterns, mediaType)));

    public bool NamesAsForbidden(string mediaType) => MatchesAny(Forbidden, mediaType);

    private static bool MatchesAny(IReadOnlyList<string> patterns, string mediaType) =>
        patterns.Any(pattern =>
            FileSystemName.MatchesSimpleExpression(pattern, MediaTypes.WithoutParameters(mediaType), ignoreCase: true)
        );
}
