using Elastic.Clients.Elasticsearch.IndexManagement;
using Elastic.Clients.Elasticsearch.Mapping;

namespace IngestProxy.Client.Tests;

public sealed class MappingTests
{
    private static readonly Wire Wire = Wire.Requests;

    [Fact]
    public void An_attachment_is_mapped_among_other_fields_at_any_depth() =>
        Wire.AssertWrites<TypeMapping>(
            """
            {"properties":{
              "file":{"type":"attachment","fields":{"content":{"type":"text","store":true},"content_type":{"type":"keyword"}}},
              "sender":{"type":"keyword"},
              "parts":{"type":"nested","properties":{"scan":{"type":"attachment"}}}}}
            """,
            new TypeMappingDescriptor<Letter>().Properties(properties =>
                properties
                    .Attachment(
                        letter => letter.File,
                        file =>
                            file.Fields(fields =>
                                fields.Text(a => a.Content, text => text.Store()).Keyword(a => a.ContentType)
                            )
                    )
                    .Keyword(letter => letter.Sender)
                    .Nested("parts", parts => parts.Properties(inner => inner.Attachment("scan")))
            )
        );

    [Fact]
    public void An_attachment_is_mapped_without_a_document_type()
    {
        const string Json = """{"properties":{"cv":{"type":"attachment"}}}""";

        Wire.AssertWrites<TypeMapping>(
            Json,
            new TypeMappingDescriptor().Properties(properties => properties.Attachment("cv"))
        );
        Wire.AssertWrites(Json, new TypeMapping { Properties = new() { { "cv", new AttachmentProperty() } } });
    }

    [Fact]
    public void An_override_without_a_type_is_read_as_its_sub_fields_type()
    {
        var read = Wire.Read<IProperty>(
            """
            {"type":"attachment","fields":{
              "content":{"analyzer":"english"},"date":{"store":true},"content_length":{"store":true},"name":{"type":"keyword"}}}
            """
        );

        var fields = Assert.IsType<AttachmentProperty>(read).Fields!;
        Assert.Equal(["text", "date", "integer", "keyword"], fields.Select(field => field.Value.Type));
        Assert.Equal("english", Assert.IsType<TextProperty>(fields["content"]).Analyzer);
    }

    [Fact]
    public void Old_spellings_are_read_as_todays_also_in_multi_fields() =>
        Wire.AssertWrites(
            """
            {"type":"attachment","fields":{"title":{"type":"text","store":true,"index":false,"fields":{"raw":{"type":"keyword","index":true}}}}}
            """,
            Wire.Read<IProperty>(
                """
                {"type":"attachment","fields":{"title":{"store":"yes","index":"no","fields":{"raw":{"type":"string","index":"not_analyzed"}}}}}
                """
            )
        );

    [Fact]
    public void The_index_settings_join_the_others_and_the_last_value_wins() =>
        Wire.AssertWrites<IndexSettings>(
            """
            {"own":1,"mapping.attachment.indexed_chars":-1,"mapping.attachment.detect_language":true,"mapping.attachment.ignore_errors":false}
            """,
            new IndexSettingsDescriptor<Letter>()
                .AddOtherSetting("own", 1)
                .Attachment(files => files.IndexedChars(5).DetectLanguage())
                .Attachment(files => files.IndexedChars(-1).IgnoreErrors(false))
        );
}
