using IngestProxy.Tests.Scripted;
using IngestProxy.Tests.Writes;

namespace IngestProxy.Tests.Engines;

// The write path's tests run once under each profile.
public static class OnOpenSearch
{
    public sealed class Singles() : SingleWriteTests(EngineProfile.OpenSearch);

    public sealed class Bulks() : BulkWriteTests(EngineProfile.OpenSearch);

    public sealed class Updates() : UpdateWriteTests(EngineProfile.OpenSearch);
}

public static class OnSecuredOpenSearch
{
    public sealed class Singles() : SingleWriteTests(EngineProfile.SecuredOpenSearch);

    public sealed class Bulks() : BulkWriteTests(EngineProfile.SecuredOpenSearch);

    public sealed class Updates() : UpdateWriteTests(EngineProfile.SecuredOpenSearch);
}

public static class OnAmazon
{
    public sealed class Singles() : SingleWriteTests(EngineProfile.Amazon);

    public sealed class Bulks() : BulkWriteTests(EngineProfile.Amazon);

    public sealed class Updates() : UpdateWriteTests(EngineProfile.Amazon);
}

public static class OnElasticsearch7
{
    public sealed class Singles() : SingleWriteTests(EngineProfile.Elasticsearch7);

    public sealed class Bulks() : BulkWriteTests(EngineProfile.Elasticsearch7);

    public sealed class Updates() : UpdateWriteTests(EngineProfile.Elasticsearch7);
}

public static class OnElasticsearch8
{
    public sealed class Singles() : SingleWriteTests(EngineProfile.Elasticsearch8);

    public sealed class Bulks() : BulkWriteTests(EngineProfile.Elasticsearch8);

    public sealed class Updates() : UpdateWriteTests(EngineProfile.Elasticsearch8);
}

public static class OnElasticsearch9
{
    public sealed class Singles() : SingleWriteTests(EngineProfile.Elasticsearch9);

    public sealed class Bulks() : BulkWriteTests(EngineProfile.Elasticsearch9);

    public sealed class Updates() : UpdateWriteTests(EngineProfile.Elasticsearch9);
}

public static class OnServerless
{
    public sealed class Singles() : SingleWriteTests(EngineProfile.Serverless);

    public sealed class Bulks() : BulkWriteTests(EngineProfile.Serverless);

    public sealed class Updates() : UpdateWriteTests(EngineProfile.Serverless);
}
