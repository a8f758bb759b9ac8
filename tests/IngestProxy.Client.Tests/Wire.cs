using System.Text;
using System.Text.Json.Nodes;
using Elastic.Clients.Elasticsearch;
using Elastic.Transport;
using Elastic.Transport.Extensions;

namespace IngestProxy.Client.Tests;

/// <summary>JSON as one of the official client's serializers writes and reads it.</summary>
internal sealed class Wire(Serializer serializer)
{
    public static Wire Documents { get; } = new(new ElasticsearchClient().SourceSerializer);

    public static Wire Requests { get; } =
        new(new ElasticsearchClient(new ElasticsearchClientSettings().UseIngestProxy()).RequestResponseSerializer);

    public static Wire UnpreparedRequests { get; } = new(new ElasticsearchClient().RequestResponseSerializer);

    public T Read<T>(string json) => serializer.Deserialize<T>(new MemoryStream(Encoding.UTF8.GetBytes(json)));

    public string Write<T>(T value) => serializer.SerializeToString(value);

    public void AssertWrites<T>(string expected, T value)
    {
        var actual = Write(value);
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(expected), JsonNode.Parse(actual)),
            $"Expected {expected}\nbut got  {actual}"
        );
    }
}

internal sealed record Letter(Attachment File, Attachment[] Enclosures, string RawXml, string Sender);
