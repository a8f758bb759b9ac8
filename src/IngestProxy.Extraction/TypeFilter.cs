using System.IO.Enumeration;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats;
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

    /// <summary>
    /// The type to read a file as. Anyone can give a file any name, so where types are forbidden, a name only chooses between two that
    /// are allowed.
    /// </summary>
    public string Detect(DocumentInput input)
    {
        var named = TypeDetector.Detect(input);
        if (!ForbidsAny || input.Name is null) return named;
        var unnamed = TypeDetector.Detect(new DocumentInput(input.Bytes));
        return Allows(unnamed) && Allows(named) ? named : unnamed;
    }

    /// <returns>Null for a type that gets no parser.</returns>
    public IFormatExtractor? FindExtractor(string mediaType) =>
        ElasticsearchOnly ? FormatRegistry.FindAsInElasticsearch(mediaType) : FormatRegistry.Find(mediaType);

    private static bool Fits(IReadOnlyList<string> patterns, string type) =>
        patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, type, ignoreCase: true));
}
