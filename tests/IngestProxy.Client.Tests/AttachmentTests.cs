using System.Globalization;
using System.IO.Compression;
using System.Linq.Expressions;
using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;
using Elastic.Clients.Elasticsearch;

namespace IngestProxy.Client.Tests;

public sealed partial class AttachmentTests
{
    private const string Stored = """
        {"content":"Hi","title":"Note","author":"Harbour office","keywords":"tide, ebb","name":"a.txt","date":"2021-03-04T05:06:07Z",
         "content_type":"text/plain","content_length":2,"language":"en","_content":{"base64":"SGk="},"_name":"a.txt"}
        """;

    private static readonly byte[] Hi = "Hi"u8.ToArray();
    private static readonly Wire Wire = Wire.Documents;

    [Fact]
    public void Content_alone_is_written_as_a_base64_string()
    {
        Wire.AssertWrites("\"SGk=\"", new Attachment(Hi));
        Wire.AssertWrites("\"SGk=\"", new Attachment(Hi) { Name = null, IndexedChars = null });
        Wire.AssertWrites("\"\"", new Attachment([]));
    }

    [Fact]
    public void Content_with_more_is_written_as_an_object_and_read_from_it()
    {
        const string Json = """
            {"_content":"SGk=","_name":"a.txt","_content_type":"text/csv","_language":"de","_indexed_chars":-1,"_detect_language":false}
            """;
        var read = Wire.Read<Attachment>(Json);

        Wire.AssertWrites(
            Json,
            new Attachment(Hi)
            {
                Name = "a.txt",
                ContentType = "text/csv",
                Language = "de",
                IndexedChars = -1,
                DetectLanguage = false,
            }
        );
        Assert.Equal(Hi, read.Data);
        Assert.Equal(
            ("a.txt", "text/csv", "de", -1, false),
            (read.Name, read.ContentType, read.Language, read.IndexedChars, read.DetectLanguage)
        );
        Wire.AssertWrites(Json, read);
    }

    [Fact]
    public void The_stored_shape_gives_the_file_and_every_sub_field()
    {
        var read = Wire.Read<Attachment>(Stored);

        Assert.Equal(Hi, read.Data);
        Assert.Equal(
            ["Hi", "Note", "Harbour office", "tide, ebb", "a.txt", "text/plain", "en"],
            new[] { read.Content, read.Title, read.Author, read.Keywords, read.Name, read.ContentType, read.Language }
        );
        Assert.Equal((new DateTimeOffset(2021, 3, 4, 5, 6, 7, TimeSpan.Zero), 2), (read.Date, read.ContentLength));
    }

    [Fact]
    public void A_stored_file_is_sent_again_as_it_was_first_sent_and_not_with_what_was_detected() =>
        Wire.AssertWrites("""{"_content":"SGk=","_name":"a.txt"}""", Wire.Read<Attachment>(Stored));

    [Fact]
    public void The_nulls_that_an_update_leaves_count_as_absent()
    {
        var read = Wire.Read<Attachment>(
            """
            {"title":null,"date":null,"content_length":null,"language":"en","_language":null,"_indexed_chars":null,
             "_detect_language":null,"_content":{"base64":"SGk="}}
            """
        );

        Assert.Equal(
            (null, null, null, "en", null),
            (read.Title, read.Date, read.ContentLength, read.Language, read.IndexedChars)
        );
        Wire.AssertWrites("\"SGk=\"", read);
    }

    [Fact]
    public void The_processors_result_is_read_and_written_back_whole()
    {
        const string Json =
            """{"content":"Hi","date":"2021","content_length":3,"language":"en","rating":5,"more":{"a":[1,null]}}""";
        var read = Wire.Read<Attachment>(Json);

        Assert.Equal((null, "Hi", 3), (read.Data, read.Content, read.ContentLength));
        Wire.AssertWrites(Json, read);
        read.Language = "de";
        Wire.AssertWrites(Json.Replace("\"en\"", "\"de\"", StringComparison.Ordinal), read);
    }

    [Theory]
    [InlineData("\"2021\"", "2021-01-01T00:00:00+00:00")]
    [InlineData("\"2021-03\"", "2021-03-01T00:00:00+00:00")]
    [InlineData("\"2021-03-04\"", "2021-03-04T00:00:00+00:00")]
    [InlineData("\"2021-03-04T05\"", "2021-03-04T05:00:00+00:00")]
    [InlineData("\"2021-03-04T05:06\"", "2021-03-04T05:06:00+00:00")]
    [InlineData("\"2021-03-04T05:06:07\"", "2021-03-04T05:06:07+00:00")]
    [InlineData("\"2021-03-04T05:06:07.123456789+0900\"", "2021-03-04T05:06:07+09:00")]
    [InlineData("86400000", "1970-01-02T00:00:00+00:00")]
    [InlineData("9000000000000000000", null)]
    [InlineData("\"0000-00-00\"", null)]
    public void A_date_may_lack_its_zone_or_its_smaller_parts(string json, string? expected) =>
        Assert.Equal(
            expected,
            Wire.Read<Attachment>($$"""{"date":{{json}}}""")
                .Date?.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture)
        );

    [Theory]
    [InlineData("\"SGk=\"")]
    [InlineData("\"SGk\"")]
    [InlineData("\"SG\\r\\nk\\u003d\"")]
    [InlineData("""{"_content":{"other":{"a":[1]},"base64":"SGk"}}""")]
    public void Base64_from_other_senders_is_read(string json) => Assert.Equal(Hi, Wire.Read<Attachment>(json).Data);

    [Theory]
    [InlineData("\"secret words!\"", "not a base64 string")]
    [InlineData("""{"_content":7}""", "not a base64 string")]
    [InlineData("[\"SGk=\"]", "use a list")]
    public void What_is_no_attachment_is_refused_with_the_cause(string json, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<JsonException>(() => Wire.Read<Attachment>(json)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Any_bytes_and_any_name_come_back_as_they_were() =>
        Gen.Select(Gen.Byte.Array, Gen.String[Gen.Char['\0', '\u3fff']])
            .Sample(
                (data, name) =>
                {
                    var read = Wire.Read<Attachment[]>(
                        Wire.Write(
                            new[]
                            {
                                new Attachment(data),
                                new Attachment(data) { Name = name },
                            }
                        )
                    );
                    return read.All(file => file.Data!.SequenceEqual(data))
                        && read[0].Name is null
                        && read[1].Name == name;
                },
                seed: "0000000000a1"
            );

    [Fact]
    public async Task A_file_brings_its_name_without_the_folder()
    {
        var path = Path.GetTempFileName();
        await File.WriteAllBytesAsync(path, Hi);
        Attachment[] files = [Attachment.FromFile(path), await Attachment.FromFileAsync(path)];
        File.Delete(path);

        Assert.All(files, file =>
            Wire.AssertWrites($$"""{"_content":"SGk=","_name":"{{Path.GetFileName(path)}}"}""", file)
        );
    }

    [Fact]
    public async Task A_stream_is_read_from_its_position_and_left_open_even_if_it_cannot_seek()
    {
        var seekable = new MemoryStream("..Hi"u8.ToArray()) { Position = 2 };
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
        {
            packer.Write(Hi);
        }

        packed.Position = 0;

        Assert.Equal(Hi, Attachment.FromStream(seekable).Data);
        Assert.True(seekable.CanRead);
        Assert.Equal(Hi, (await Attachment.FromStreamAsync(new GZipStream(packed, CompressionMode.Decompress))).Data);
    }

    [Fact]
    public void A_file_is_held_once_and_never_as_a_string()
    {
        const int Size = 8 << 20;
        var source = new MemoryStream(new byte[Size]);
        using var writer = new Utf8JsonWriter(new System.Buffers.ArrayBufferWriter<byte>(2 * Size));
        var before = GC.GetAllocatedBytesForCurrentThread();

        JsonSerializer.Serialize(writer, Attachment.FromStream(source));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, Size, Size + (Size / 4));
        Assert.True(writer.BytesCommitted > Size * 4 / 3);
    }

    [Fact]
    public void Properties_name_the_sub_fields_whatever_the_clients_naming_policy()
    {
        var shouting = new ElasticsearchClient(
            new ElasticsearchClientSettings().DefaultFieldNameInferrer(name => name.ToUpperInvariant())
        );
        Expression<Func<Letter, object?>>[] fields =
        [
            d => d.File.Content,
            d => d.File.Title,
            d => d.File.Author,
            d => d.File.Keywords,
            d => d.File.Name,
            d => d.File.Date,
            d => d.File.ContentType,
            d => d.File.ContentLength,
            d => d.Enclosures.First().Language,
        ];

        Assert.Equal("file.content", new ElasticsearchClient().Infer.Field(fields[0]!));
        Assert.Equal(
            "FILE.content FILE.title FILE.author FILE.keywords FILE.name FILE.date "
                + "FILE.content_type FILE.content_length "
                + "ENCLOSURES.language",
            string.Join(' ', fields.Select(field => shouting.Infer.Field(field!)))
        );
    }

    [Fact]
    public void A_source_generated_context_with_its_own_naming_policy_writes_the_same_keys() =>
        Assert.Equal(
            """{"_content":"SGk=","_name":"a"}""",
            JsonSerializer.Serialize(new Attachment(Hi) { Name = "a" }, Generated.Default.Attachment)
        );

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseUpper)]
    [JsonSerializable(typeof(Attachment))]
    private sealed partial class Generated : JsonSerializerContext;
}
