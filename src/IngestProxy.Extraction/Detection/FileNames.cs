using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Detection;

/// <summary>The types that a file's extension suggests.</summary>
internal static class FileNames
{
    private const string OpenXml = "application/vnd.openxmlformats-officedocument.";

    // csharpier-ignore
    private static readonly string[] Examples =
    [
        ".txt", ".csv", ".tsv", ".md", ".json", ".eml", ".mbox", ".mht", ".html", ".xhtml", ".xml",
    ];

    /// <summary>The kind of text, for a file whose bytes say no more than that it is text.</summary>
    public static string? TextType(string? name) =>
        ExtensionOf(name) switch
        {
            "txt" or "text" or "conf" or "cfg" => "text/plain",
            "csv" => "text/csv",
            "tsv" => "text/tab-separated-values",
            "md" or "markdown" or "mkd" => "text/x-web-markdown",
            "rst" => "text/x-rst",
            "adoc" or "asciidoc" => "text/x-asciidoc",
            "log" => "text/x-log",
            "ini" => "text/x-ini",
            "properties" => "text/x-java-properties",
            "yaml" or "yml" => "text/x-yaml",
            "json" => "application/json",
            "ics" => "text/calendar",
            "vcs" => "text/x-vcalendar",
            "vcf" => "text/x-vcard",
            "vtt" => "text/vtt",
            "eml" or "mime" => "message/rfc822",
            "mbox" => "application/mbox",
            "mht" or "mhtml" => "multipart/related",
            "html" or "htm" => "text/html",
            "xhtml" or "xht" => "application/xhtml+xml",
            "xml" or "xsl" or "xsd" => "application/xml",
            "svg" => "image/svg+xml",
            "rss" => "application/rss+xml",
            "atom" => "application/atom+xml",
            "rdf" or "owl" or "xmp" => "application/rdf+xml",
            "dtd" => "application/xml-dtd",
            "tex" => "application/x-tex",
            "bib" => "application/x-bibtex-text-file",
            "css" => "text/css",
            "js" => "application/javascript",
            "sh" or "bash" => "application/x-sh",
            "bat" or "cmd" => "application/x-bat",
            "diff" or "patch" => "text/x-diff",
            "c" => "text/x-csrc",
            "h" => "text/x-chdr",
            "cpp" or "cxx" or "cc" => "text/x-c++src",
            "hpp" or "hxx" or "hh" => "text/x-c++hdr",
            "cs" => "text/x-csharp",
            "go" => "text/x-go",
            "groovy" => "text/x-groovy",
            "java" => "text/x-java-source",
            "lua" => "text/x-lua",
            "php" => "text/x-php",
            "pl" or "pm" => "text/x-perl",
            "py" => "text/x-python",
            "r" => "text/x-rsrc",
            "rb" => "text/x-ruby",
            "scala" => "text/x-scala",
            "sql" => "text/x-sql",
            "vb" => "text/x-vbdotnet",
            _ => null,
        };

    /// <summary>The binary format, for a file whose bytes say nothing. Its parser then reports the damage.</summary>
    public static string? BinaryType(string? name) =>
        ExtensionOf(name) switch
        {
            "pdf" => "application/pdf",
            "doc" => "application/msword",
            "xls" => "application/vnd.ms-excel",
            "ppt" => "application/vnd.ms-powerpoint",
            "docx" => OpenXml + "wordprocessingml.document",
            "xlsx" => OpenXml + "spreadsheetml.sheet",
            "pptx" => OpenXml + "presentationml.presentation",
            "odt" => "application/vnd.oasis.opendocument.text",
            "ods" => "application/vnd.oasis.opendocument.spreadsheet",
            "odp" => "application/vnd.oasis.opendocument.presentation",
            "zip" => "application/zip",
            "tar" => "application/x-tar",
            "jpg" or "jpeg" => "image/jpeg",
            "png" => "image/png",
            "mp3" => "audio/mpeg",
            _ => null,
        };

    /// <summary>
    /// Returns a name that suggests the type, for the kinds of text that their bytes may not tell apart.
    /// </summary>
    public static string? ExampleOf(string? mediaType)
    {
        var type = MediaTypes.WithoutParameters(mediaType)?.ToLowerInvariant();
        type = type?.Replace("text/xml", "application/xml", StringComparison.Ordinal);
        return type is null ? null : Array.Find(Examples, name => TextType(name) == type);
    }

    /// <summary>Whether the name is that of a picture, which has text only by OCR.</summary>
    public static bool IsImage(string? name) =>
        ExtensionOf(name) is "png" or "jpg" or "jpeg" or "gif" or "bmp" or "tif" or "tiff" or "webp" or "heic" or "jp2";

    /// <summary>Whether the name is that of a sound, a film or a font, which has no text.</summary>
    // csharpier-ignore
    public static bool IsMedia(string? name) =>
        ExtensionOf(name)
            is "mp3" or "m4a" or "wav" or "flac" or "ogg" or "mp4" or "mov" or "avi" or "mkv" or "wmv" or "ttf" or "otf"
                or "woff" or "woff2";

    private static string? ExtensionOf(string? name)
    {
        var dot = name?.LastIndexOf('.') ?? -1;
        return dot < 0 ? null : name![(dot + 1)..].Trim().ToLowerInvariant();
    }
}
