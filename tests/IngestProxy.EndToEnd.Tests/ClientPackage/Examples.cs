using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.Mapping;
using IngestProxy.Client;

namespace IngestProxy.EndToEnd.Tests.ClientPackage;

public sealed record Paper(string Name, Attachment Attachment);

public sealed record Letter(string Id, Attachment? Data, Attachment? Attachment = null);

public sealed record Report(string Id, Attachment File);

public sealed record Order(string Id, string Xml, string? Customer = null);

/// <summary>
/// The code of docs/dotnet-client.md and of the package's readme. It also goes into the project that installs the
/// package, so it uses nothing else of these tests.
/// </summary>
internal static class Examples
{
    public static ElasticsearchClient Connect(Uri proxyUrl)
    {
        var client = new ElasticsearchClient(new ElasticsearchClientSettings(proxyUrl).UseIngestProxy());
        return client;
    }

    public static async Task<string?> UploadAndSearchAsync(
        ElasticsearchClient client,
        string index,
        string pipeline,
        string path
    )
    {
        await client.Ingest.PutPipelineAsync(pipeline, put =>
            put.Processors(step =>
                step.Attachment(options => options.Field("data").ResourceName("name").RemoveBinary())
            )
        );

        await using var file = File.OpenRead(path);
        await client.UploadAsync(
            file,
            new UploadRequest(index)
            {
                Id = "tides",
                Name = Path.GetFileName(path),
                Pipeline = pipeline,
                Refresh = Refresh.WaitFor,
            }
        );

        var found = await client.SearchAsync<Paper>(search =>
            search
                .Indices(index)
                .Query(query => query.Match(match => match.Field(paper => paper.Attachment.Content).Query("water")))
        );
        var text = found.Documents.First().Attachment.Content;
        return text;
    }

    public static async Task IndexThroughPipelineAsync(
        ElasticsearchClient client,
        string index,
        string pipeline,
        string path
    )
    {
        var letter = new Letter("tides", await Attachment.FromFileAsync(path));
        await client.IndexAsync(letter, request => request.Index(index).Pipeline(pipeline));
    }

    public static async Task<string?> IndexAndSearchAsync(ElasticsearchClient client, string index, string path)
    {
        await client.Indices.CreateAsync<Report>(index, create =>
            create.Mappings(mapping => mapping.Properties(properties => properties.Attachment(report => report.File)))
        );

        var tides = new Report("tides", await Attachment.FromFileAsync(path));
        await client.IndexAsync(tides, request => request.Index(index).Refresh(Refresh.WaitFor));

        var found = await client.SearchAsync<Report>(search =>
            search
                .Indices(index)
                .Query(query => query.Match(match => match.Field(report => report.File.Content).Query("water")))
        );
        var text = found.Documents.First().File.Content;
        return text;
    }

    public static async Task CreateWithOverridesAsync(ElasticsearchClient client, string index)
    {
        await client.Indices.CreateAsync<Report>(index, create =>
            create
                .Settings(settings =>
                    settings.Attachment(files => files.IndexedChars(-1).DetectLanguage().IgnoreErrors(false))
                )
                .Mappings(mapping =>
                    mapping.Properties(properties =>
                        properties.Attachment(
                            report => report.File,
                            file =>
                                file.Fields(fields =>
                                    fields
                                        .Text(
                                            a => a.Content,
                                            text =>
                                                text.Analyzer("english")
                                                    .TermVector(TermVectorOption.WithPositionsOffsets)
                                        )
                                        .Keyword(a => a.ContentType)
                                )
                        )
                    )
                )
        );
    }

    public static async Task<AttachmentProperty> ReadMappingAsync(ElasticsearchClient client, string index)
    {
        var mappings = await client.Indices.GetMappingAsync(request => request.Indices(index));
        var file = (AttachmentProperty)mappings.Mappings[index].Mappings.Properties!["file"];
        return file;
    }

    public static async Task PutNestedAsync(ElasticsearchClient client, string pipeline)
    {
        await client.Ingest.PutPipelineAsync(pipeline, put =>
            put.Processors<Order>(step =>
                step.Xml(xml =>
                    xml.Field(order => order.Xml)
                        .TargetField("parsed")
                        .AddXPath("/order/@customer", order => order.Customer)
                )
            )
        );
    }

    public static async Task PutFlatAsync(ElasticsearchClient client, string pipeline)
    {
        await client.Ingest.PutPipelineAsync(pipeline, put =>
            put.Processors<Order>(step =>
                step.Xml(xml => xml.Field(order => order.Xml).Layout(XmlLayout.Flat).Exclude(".*@customer"))
            )
        );
    }

    public static async Task<XmlProcessor?> ReadPipelineAsync(ElasticsearchClient client, string pipeline)
    {
        var pipelines = await client.Ingest.GetPipelineAsync(request => request.Id(pipeline));
        var options = pipelines.Pipelines[pipeline].Processors!.First().AsXml();
        return options;
    }
}
