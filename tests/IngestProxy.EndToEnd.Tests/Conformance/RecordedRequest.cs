using System.Formats.Cbor;
using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Conformance;

/// <summary>A request of a <see cref="Conversation"/>.</summary>
/// <param name="Method">Its method.</param>
/// <param name="Target">Its path and query. Here and in the body, <c>$id</c> stands for the test's own name.</param>
/// <param name="Flags">
/// How the body is sent: <c>cbor</c>, <c>gzip</c>, <c>chunked</c>, <c>crlf</c>, <c>no-final-newline</c> or
/// <c>type=…</c>. How the answer is compared: <c>reason</c> or <c>status-only</c>.
/// </param>
/// <param name="Body"><c>b64(text)</c> stands for that text in base64. In CBOR, "bytes:text" is a byte string.</param>
internal sealed partial record RecordedRequest(HttpMethod Method, string Target, string[] Flags, string Body)
{
    public const string NameVariable = "$id";

    private const string TypeFlag = "type=";
    private const string BytesMark = "bytes:";

    private bool IsBulk => Target.Contains("_bulk", StringComparison.Ordinal);

    public bool Has(string flag) => Flags.Contains(flag);

    public Task<Answer> SendAsync(Api api, string name) =>
        api.With("Accept", "application/json").SendAsync(Method, Target.Replace(NameVariable, name), Content(name));

    private HttpContent? Content(string name)
    {
        if (Body.Length == 0)
        {
            return null;
        }

        var text = Base64Call().Replace(Body, call => ToBase64(call.Groups[1].Value)).Replace(NameVariable, name);
        if (IsBulk && !Has("no-final-newline"))
        {
            text += "\n";
        }

        if (Has("crlf"))
        {
            text = text.ReplaceLineEndings("\r\n");
        }

        var bytes = Has("cbor") ? ToCbor(text) : Encoding.UTF8.GetBytes(text);
        if (Has("gzip"))
        {
            bytes = Compress(bytes);
        }

        HttpContent content = Has("chunked") ? new ChunkedContent(bytes) : new ByteArrayContent(bytes);
        content.Headers.ContentType = MediaTypeHeaderValue.Parse(MediaType());
        if (Has("gzip"))
        {
            content.Headers.ContentEncoding.Add("gzip");
        }

        return content;
    }

    private string MediaType()
    {
        var typeFlag = Flags.FirstOrDefault(flag => flag.StartsWith(TypeFlag, StringComparison.Ordinal));
        if (typeFlag is not null)
        {
            return typeFlag[TypeFlag.Length..];
        }

        if (Has("cbor"))
        {
            return "application/cbor";
        }

        return IsBulk ? "application/x-ndjson" : "application/json";
    }

    private static string ToBase64(string text) =>
        Convert.ToBase64String(Encoding.UTF8.GetBytes(text.Replace(@"\n", "\n")));

    private static byte[] Compress(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static byte[] ToCbor(string json)
    {
        var cbor = new CborWriter(convertIndefiniteLengthEncodings: true);
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(json));
        while (reader.Read())
        {
            switch (reader.TokenType)
            {
                case JsonTokenType.StartObject:
                    cbor.WriteStartMap(null);
                    break;
                case JsonTokenType.EndObject:
                    cbor.WriteEndMap();
                    break;
                case JsonTokenType.StartArray:
                    cbor.WriteStartArray(null);
                    break;
                case JsonTokenType.EndArray:
                    cbor.WriteEndArray();
                    break;
                case JsonTokenType.Null:
                    cbor.WriteNull();
                    break;
                case JsonTokenType.True or JsonTokenType.False:
                    cbor.WriteBoolean(reader.GetBoolean());
                    break;
                case JsonTokenType.Number when reader.TryGetInt64(out var integer):
                    cbor.WriteInt64(integer);
                    break;
                case JsonTokenType.Number:
                    cbor.WriteDouble(reader.GetDouble());
                    break;
                case JsonTokenType.String when reader.GetString()!.StartsWith(BytesMark, StringComparison.Ordinal):
                    cbor.WriteByteString(Encoding.UTF8.GetBytes(reader.GetString()![BytesMark.Length..]));
                    break;
                default:
                    cbor.WriteTextString(reader.GetString()!);
                    break;
            }
        }

        return cbor.Encode();
    }

    [GeneratedRegex(@"b64\((.*?)\)")]
    private static partial Regex Base64Call();

    /// <summary>A body of unknown length, in chunks so small that they cut through every token.</summary>
    private sealed class ChunkedContent(byte[] bytes) : HttpContent
    {
        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            foreach (var chunk in bytes.Chunk(7))
            {
                await stream.WriteAsync(chunk);
            }
        }

        protected override bool TryComputeLength(out long length)
        {
            length = 0;
            return false;
        }
    }
}
