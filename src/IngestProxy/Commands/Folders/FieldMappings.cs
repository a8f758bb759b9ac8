using System.Text;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>The mapping of each field that a pipeline may write. A run adds those that its index lacks.</summary>
internal static class FieldMappings
{
    private const string Words = """{"type": "text", "analyzer": "text", "search_analyzer": "text_search"}""";
    private const string Keyword = """{"type": "keyword", "ignore_above": 256}""";
    private const string Integer = """{"type": "integer"}""";
    private const string Date = """{"type": "date", "ignore_malformed": true}""";
    private const string Mailbox = $$"""{"properties": {"name": {{Words}}, "address": {{Keyword}} } }""";

    // With offsets in the index, a text of any length can be highlighted. Only an empty text has the sub-field.
    private const string Content = """
        {"type": "text", "analyzer": "text", "search_analyzer": "text_search", "index_options": "offsets",
         "fields": {"empty": {"type": "keyword", "ignore_above": 0}}}
        """;

    /// <param name="fields">Those that the run's pipeline writes.</param>
    /// <param name="mapping">The index's <c>properties</c>; null for a new index.</param>
    /// <returns>The <c>properties</c> to add; null if it has all.</returns>
    public static MapValue? Missing(FieldSet fields, MapValue? mapping)
    {
        var attachment = new MapValue();
        foreach (
            var field in Enum.GetValues<Field>().Where(fields.With(IndexFormat.FirstFields).With(Field.Gaps).Contains)
        )
        {
            var name = ResultFields.NameOf(field);
            var own = mapping?.Find("attachment", "properties", name) as MapValue;
            if (own is null)
            {
                attachment[name] = Parse(Of(field));
            }
            else if (field is Field.Content && own.Find("fields", "empty") is null)
            {
                attachment[name] = Parse(Content).Merge(own);
            }
        }

        if (attachment.Count == 0 && mapping?.Find("file", "properties", "reading") is not null)
        {
            return null;
        }

        var missing = Parse("""{"file": {"properties": {"reading": {"type": "keyword"}}}}""");
        missing["attachment"] = new MapValue { ["properties"] = attachment };
        return missing;
    }

    private static string Of(Field field) =>
        field switch
        {
            Field.Content => Content,
            Field.Date or Field.Modified or Field.PrintDate or Field.MetadataDate => Date,
            Field.ContentLength or Field.Pages => Integer,
            Field.Truncated => """{"type": "boolean"}""",
            Field.ContentType
            or Field.Language
            or Field.Format
            or Field.Identifier
            or Field.Name
            or Field.Gaps
            or Field.Sha256
            or Field.Latitude
            or Field.Longitude
            or Field.Altitude
            or Field.Rating => Keyword,
            Field.PageTexts => Nested($""" "page": {Integer}, "content": {Words} """),
            Field.Passages => Nested(
                $""" "text": {Words}, "headings": {Words}, "page": {Integer},"""
                    + $""" "page_end": {Integer}, "file": {Keyword} """
            ),
            Field.Embedded => Nested(
                $""" "name": {Words}, "content_type": {Keyword}, "content": {Words}, "error": {Words} """
            ),
            Field.Metadata => Nested($""" "name": {Keyword}, "value": {Words} """),
            Field.Mail => $$"""
                {"properties": {"from": {{Mailbox}}, "to": {{Mailbox}}, "cc": {{Mailbox}},
                                "subject": {{Words}}, "sent": {{Date}}, "message_id": {{Keyword}} } }
                """,
            _ => Words,
        };

    private static string Nested(string properties) => $$"""{"type": "nested", "properties": { {{properties}} } }""";

    private static MapValue Parse(string json) => JsonReader.ReadObject(Encoding.UTF8.GetBytes(json));
}
