namespace IngestProxy.Client;

/// <summary>
/// The keys of an attachment in JSON. A sender gives those with an underscore; the others are the sub-fields.
/// </summary>
internal static class AttachmentKeys
{
    public const string Data = "_content";
    public const string GivenName = "_name";
    public const string GivenContentType = "_content_type";
    public const string GivenLanguage = "_language";
    public const string IndexedChars = "_indexed_chars";
    public const string DetectLanguage = "_detect_language";

    public const string Content = "content";
    public const string Title = "title";
    public const string Author = "author";
    public const string Keywords = "keywords";
    public const string Name = "name";
    public const string Date = "date";
    public const string ContentType = "content_type";
    public const string ContentLength = "content_length";
    public const string Language = "language";
    public const string Markdown = "markdown";
    public const string Passages = "passages";
    public const string Gaps = "gaps";
    public const string Pages = "pages";
    public const string Truncated = "truncated";
    public const string Sha256 = "sha256";

    /// <summary>What may be sent beside <see cref="Data"/>.</summary>
    public static readonly string[] Options =
    [
        GivenName,
        GivenContentType,
        GivenLanguage,
        IndexedChars,
        DetectLanguage,
    ];
}
