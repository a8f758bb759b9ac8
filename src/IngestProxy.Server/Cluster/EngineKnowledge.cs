using IngestProxy.Http;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Cluster;

/// <summary>Learns the <see cref="Engine"/> from answers that the proxy gets anyway.</summary>
internal sealed class EngineKnowledge
{
    private readonly Lock _lock = new();
    private volatile Engine _engine = Engine.Unknown;

    public Engine Current => _engine;

    /// <summary>
    /// The product header that the cluster last sent. The official clients reject an answer without it.
    /// </summary>
    public string? Product { get; private set; }

    public void LearnFromHeaders(HttpResponseMessage response)
    {
        if (!response.Headers.NonValidated.TryGetValues(HeaderRules.Product, out var product))
        {
            return;
        }

        Product = product.ToString();
        if (_engine.IsElastic)
        {
            return;
        }

        lock (_lock)
        {
            if (!_engine.IsElastic)
            {
                _engine = new Engine(EngineKind.Elasticsearch, Version: null);
            }
        }
    }

    /// <summary>Learns from an answer to <c>GET /</c>. During a rolling upgrade, the newest node counts.</summary>
    public void LearnFromRoot(MapValue? root)
    {
        if (Engine.FromRoot(root) is not { } reported)
        {
            return;
        }

        lock (_lock)
        {
            var contradictsHeader = Product is not null && !reported.IsElastic;
            var isOlderNode = reported.Kind == _engine.Kind && _engine.Version is { } known && reported.Version < known;
            if (!contradictsHeader && !isOlderNode)
            {
                _engine = reported;
            }
        }
    }
}
