using System.IO.Enumeration;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction;

/// <summary>Which media types may be read.</summary>
/// <param name="Allowed">Lists of patterns, in which <c>*</c> is any text. A type must fit a pattern of every list.</param>
/// <param name="ElasticsearchOnly">Whether a type is read only if, and only as far as, Elasticsearch has a parser for it.</param>
internal sealed record TypeFilter(IReadOnlyList<IReadOnlyList<string>> Allowed, bool ElasticsearchOnly)
{
    public static TypeFilter Any { get; } = new([], ElasticsearchOnly: false);

    public bool ForbidsAny => Allowed.Count > 0;

    public static bool IsPattern(string text) => text.Split('/') is [not "", not ""] or ["*"]
        && text.All(character => char.IsAsciiLetterOrDigit(character) || character is '/' or '*' or '.' or '+' or '-' or '_');

    public static ExtractionException Forbidden(string mediaType) => new(
        ExtractionFailure.Forbidden, $"The file's type, {MediaTypes.Bare(mediaType)}, is not among the AllowedTypes of the proxy's rules.");

    /// <summary>What both this and <paramref name="other"/> let through.</summary>
    public TypeFilter And(TypeFilter other) => new([.. Allowed, .. other.Allowed], ElasticsearchOnly || other.ElasticsearchOnly);

    public bool Allows(string mediaType) => !ForbidsAny || Allowed.All(patterns => Fits(patterns, MediaTypes.Bare(mediaType)));

    private static bool Fits(IReadOnlyList<string> patterns, string type) =>
        patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, type, ignoreCase: true));
}
