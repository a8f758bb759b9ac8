using System.Security.Cryptography;
using System.Text;
using IngestProxy.Commands.Disk;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>
/// What <c>index</c> stores. Every later release must open it; a change that this one would misread needs a new
/// version.
/// </summary>
internal static class IndexFormat
{
    public const int Version = 1;
    public const string VersionKey = "ingest_proxy_format";

    public const string Text = "attachment.content";
    public const string EmptyText = "attachment.content.empty";
    public const string Passages = "attachment.passages";
    public const string PathWords = "file.path.words";

    public const string Pipeline = $$$"""
        {
          "description": "Reads the files that ingest-proxy index sends.",
          "processors": [{"attachment": {
            "field": "data", "remove_binary": true, {{{FileOptions}}},
            "properties": {{{FirstProperties}}}
          }}]
        }
        """;

    // Chinese and Japanese have no spaces: each character and each pair is indexed, and a search asks for pairs where
    // it has them. FieldMappings adds the fields of the file itself. As an object, "data" makes the cluster refuse a
    // file that no pipeline has read.
    public static readonly string Definition = $$$"""
        {
          "settings": {"analysis": {
            "char_filter": {"name_parts": {"type": "pattern_replace", "pattern": "[._]", "replacement": " "}},
            "filter": {"singles_and_pairs": {"type": "cjk_bigram", "output_unigrams": true}},
            "analyzer": {
              "text": {"tokenizer": "standard", "filter": [{{{Folding}}}, "singles_and_pairs"]},
              "text_search": {"tokenizer": "standard", "filter": [{{{Folding}}}, "cjk_bigram"]},
              "path": {{{PathAnalyzerStart}}}, "filter": [{{{Folding}}}, "singles_and_pairs"]},
              "path_search": {{{PathAnalyzerStart}}}, "filter": [{{{Folding}}}, "cjk_bigram"]}
            }
          }},
          "mappings": {
            "_meta": {"{{{VersionKey}}}": {{{Version}}} },
            "dynamic": false,
            "properties": {
              "data": {"type": "object"},
              "file": {"properties": {
                "folder": {"type": "keyword"},
                "key": {"type": "keyword"},
                "path": {"type": "keyword", "fields": {"words": {{{PathWordsMapping}}} }},
                "name": {"type": "keyword"},
                "size": {"type": "long"},
                "modified": {"type": "date"},
                "stamp": {"type": "keyword"},
                "indexed_chars": {"type": "integer"},
                "error": {"type": "keyword"}
              }}
            }
          }
        }
        """;

    private const string FileOptions =
        "\"resource_name\": \"file.name\", \"indexed_chars_field\": \"file.indexed_chars\"";
    private const string FirstProperties =
        """["content", "content_type", "title", "author", "keywords", "date", "modified", "language", "truncated"]""";
    private const string PathAnalyzerStart = "{\"char_filter\": [\"name_parts\"], \"tokenizer\": \"standard\"";
    private const string PathWordsMapping =
        """{"type": "text", "analyzer": "path", "search_analyzer": "path_search"}""";
    private const string Folding = """ "cjk_width", "lowercase", "asciifolding" """;

    /// <summary>The fields that every index has had.</summary>
    public static FieldSet FirstFields { get; } =
        FieldSet.Of(
            Field.Content,
            Field.ContentType,
            Field.Title,
            Field.Author,
            Field.Keywords,
            Field.Date,
            Field.Modified,
            Field.Language,
            Field.Truncated
        );

    /// <summary>
    /// Has a pipeline take each file's charset. Only a run that needs it adds that, as older proxies lack the option.
    /// </summary>
    /// <returns>Whether that has changed the pipeline.</returns>
    public static bool AddCharsetField(PipelineDefinition pipeline)
    {
        const string Option = "charset_field";
        var steps = pipeline
            .Flatten()
            .Where(step => step.Type == ExtractionProcessors.Attachment && step[Option] is null)
            .ToList();
        foreach (var step in steps)
        {
            ((MapValue)step.Body)[Option] = "file.charset";
        }

        return steps.Count > 0;
    }

    /// <summary>No name holds a zero, so no two pairs of folder and path are hashed from the same text.</summary>
    public static string IdOf(string folder, string path) =>
        Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes($"{DiskNames.ToKey(folder)}\0{DiskNames.ToKey(path)}"))
        );
}
