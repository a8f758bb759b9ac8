using System.Text;
using System.Text.Json;
using CsCheck;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Processors;

public sealed class AttachmentTests
{
    private const string Words = "'data':'b25lIHR3byB0aHJlZQ=='"; // one two three

    [Theory]
    [InlineData(
        "'properties':['Content','CONTENT_length']",
        "",
        "'attachment':{'content':'one two three','content_length':14}"
    )]
    [InlineData(
        "'properties':['content','truncated'],'indexed_chars':'3'",
        "",
        "'attachment':{'content':'one','truncated':true}"
    )]
    [InlineData(
        "'properties':['content'],'indexed_chars':3,'indexed_chars_field':'n'",
        ",'n':7",
        "'n':7,'attachment':{'content':'one two'}"
    )]
    [InlineData(
        "'properties':['name'],'resource_name':'f','target_field':'a.b'",
        ",'f':'x.txt'",
        "'f':'x.txt','a':{'b':{'name':'x.txt'}}"
    )]
    [InlineData("'properties':[],'max_field_bytes':20", ",'attachment':{'old':1}", "'attachment':{}")]
    public Task Options_choose_what_is_written_and_where(string options, string members, string expected) =>
        Run.AssertAsync(
            $"{{'attachment':{{'field':'data','remove_binary':true,{options}}}}}",
            $"{{{Words}{members}}}",
            $"{{{expected}}}"
        );

    [Fact]
    public Task A_file_of_no_bytes_has_a_type_and_a_length_and_no_content() =>
        Run.AssertAsync(
            "{'attachment':{'field':'data'}}",
            "{'data':''}",
            "{'data':'','attachment':{'content_type':'application/octet-stream','content_length':0}}"
        );

    [Theory]
    [InlineData("{}", "field [data] not present as part of path [data]")]
    [InlineData("{'data':null}", "field [data] is null, cannot parse.")]
    [InlineData(
        "{'data':['QQ==']}",
        "Content field [data] of unknown type [java.util.ArrayList], must be string or byte array"
    )]
    [InlineData("{'data':'QU*D'}", "Illegal base64 character 2a")]
    [InlineData("{'data':'QUé'}", "Illegal base64 character -17")]
    [InlineData("{'data':'QQ==QQ=='}", "Illegal base64 character 3d")]
    [InlineData("{'data':'QUJDR'}", "Last unit does not have enough valid bits")]
    [InlineData("{'data':'QQ','n':'5'}", "field [n] of type [java.lang.String] cannot be cast to [java.lang.Integer]")]
    [InlineData(
        "{'data':'QUJDQUJD\\/UJD'}",
        "field [data] has an attachment field size of [12] bytes exceeding the maximum "
            + "allowed processor size of [10] bytes"
    )]
    public async Task A_wrong_field_is_an_error_that_names_the_cause(string source, string reason) =>
        Assert.Equal(
            reason,
            (
                await Run.FailureAsync(
                    "{'attachment':{'field':'data','indexed_chars_field':'n','max_field_bytes':10}}",
                    source
                )
            ).Message
        );

    [Fact]
    public async Task No_handler_catches_overload()
    {
        var steps = "{'attachment':{'field':'data','ignore_failure':true}}";

        await Assert.ThrowsAsync<ExtractionUnavailableException>(() =>
            Run.StepsAsync(steps, Run.Json($"{{{Words}}}"), extractor: new Busy())
        );
    }

    [Fact]
    public void Base64_is_read_however_people_and_json_libraries_spell_it()
    {
        Func<byte[], string>[] spellings =
        [
            file => $"\"{Convert.ToBase64String(file)}\"",
            file =>
                $"\"{string.Join(' ', Convert.ToBase64String(file).Chunk(998).Select(digits => new string(digits)))}    \"",
            file => JsonSerializer.Serialize(Convert.ToBase64String(file)), // Writes "+" as \u002B.
            file =>
                JsonSerializer.Serialize(Convert.ToBase64String(file, Base64FormattingOptions.InsertLineBreaks) + "\n"),
            file => $"\"{Convert.ToBase64String(file).Replace("/", "\\/").Replace("=", "\\u003d")}\"",
            file => $"\"{Convert.ToBase64String(file).Replace('+', '-').Replace('/', '_').TrimEnd('=')}\"",
            file => $"\"data:application\\/pdf;BASE64, {Convert.ToBase64String(file)}\"",
        ];

        // The larger sizes lie around the decoder's block.
        Gen.OneOf(Gen.Int[0, 9], Gen.Int[49_145, 49_160], Gen.Int[98_300, 98_310])
            .SelectMany(size => Gen.Byte.Array[size])
            .Sample(file => Assert.All(spellings, spell =>
                    {
                        var text = (TextValue)
                            JsonReader.ReadObject(Encoding.UTF8.GetBytes($"{{\"data\":{spell(file)}}}"))["data"]!;
                        Assert.Equal(file, Decode(text));
                        Assert.Equal(file, Decode(new TextValue(text.Text)));
                    }), seed: "0000000000b2", iter: 40, threads: 1);
    }

    private static byte[] Decode(TextValue text)
    {
        using var decoded = new MemoryStream();
        using var stream = new Base64Stream(text);
        stream.CopyTo(decoded, 1000);
        return decoded.ToArray();
    }

    private sealed class Busy : IDocumentExtractor
    {
        public Task<ExtractionResult> ExtractAsync(
            Stream file,
            ExtractionRequest request,
            CancellationToken cancellation
        ) => throw new ExtractionUnavailableException("All workers are busy.");
    }
}
