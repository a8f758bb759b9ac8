using System.Globalization;
using Elastic.Transport.Products.Elasticsearch;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Clients;

/// <summary>The files that every client indexes.</summary>
public abstract class ClientTest(TestBed bed) : EngineTest(bed)
{
    protected const string Tides = "High water at noon";
    protected const string LockedReason = "Error parsing document in field [data]";

    /// <summary>The folder with Python and Node; null if they are not installed.</summary>
    protected static readonly string? Interpreters = Environment.GetEnvironmentVariable("INGEST_PROXY_CLIENTS");

    /// <summary>The one in the middle fails in the proxy.</summary>
    protected static Upload[] Uploads =>
        [new("tides", Samples.Pdf(Tides)), new("locked", Samples.LockedPdf), new("menu", "Fish soup"u8.ToArray())];

    /// <summary>
    /// Elasticsearch refuses the media types of a client from a later major version, with a proxy or without.
    /// </summary>
    protected async Task SkipIfTooOldForElasticClientsAsync()
    {
        var major = int.Parse(
            (await Engine.GetAsync("/")).Text("version.number")!.Split('.')[0],
            CultureInfo.InvariantCulture
        );
        Assert.SkipWhen(!TestBed.IsOpenSearch && major < 9, "Elastic's clients of version 9 need Elasticsearch 9.");
    }

    protected static T Valid<T>(T answer)
        where T : ElasticsearchResponse
    {
        Assert.True(answer.IsValidResponse, answer.DebugInformation);
        return answer;
    }

    public sealed record Upload(string Id, byte[]? Data);
}
