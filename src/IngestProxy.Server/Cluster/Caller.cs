using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Cluster;

/// <summary>Who sent a request, as far as a cluster can tell.</summary>
internal sealed class Caller
{
    // Kibana and Elastic's other products name themselves in this header, to get access to their system indices.
    private const string ProductOrigin = "X-elastic-product-origin";

    // The credential headers of Elasticsearch and of OpenSearch's security plugin, and the header by which Elastic
    // Cloud finds a cluster.
    private static readonly string[] CredentialHeaders =
    [
        "Authorization",
        "ES-Client-Authentication",
        "es-security-runas-user",
        "X-Client-Authentication",
        "Cookie",
        "opendistro_security_impersonate_as",
        "x-proxy-user",
        "x-proxy-roles",
        "X-Found-Cluster",
    ];

    private readonly StringValues _productOrigin;

    public Caller(IHeaderDictionary headers)
    {
        List<KeyValuePair<string, StringValues>> identifying =
        [
            .. CredentialHeaders.Where(headers.ContainsKey).Select(name => KeyValuePair.Create(name, headers[name])),
        ];
        HasCredentials = identifying.Count > 0;
        if (headers.TryGetValue(ProductOrigin, out _productOrigin))
        {
            identifying.Add(new(ProductOrigin, _productOrigin));
        }

        Headers = identifying;
        Key = identifying.Count == 0 ? "" : HashOf(identifying);
    }

    /// <summary>The headers that a call needs in order to be made as this caller.</summary>
    public IReadOnlyList<KeyValuePair<string, StringValues>> Headers { get; }

    public bool HasCredentials { get; }

    public bool NamesProduct => _productOrigin.Count > 0;

    /// <summary>
    /// A hash of <see cref="Headers"/> for use in caches, so that no cache keeps credentials or serves one caller's
    /// answer to another.
    /// </summary>
    public string Key { get; }

    /// <summary>Creates a caller with other credentials. It names the same product as this caller, if any.</summary>
    public Caller WithAuthorization(string authorization) =>
        new(new HeaderDictionary { ["Authorization"] = authorization, [ProductOrigin] = _productOrigin });

    private static string HashOf(List<KeyValuePair<string, StringValues>> headers) =>
        Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', headers))));
}
