using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Cluster;

/// <summary>Who sent a request, as far as a cluster can tell.</summary>
internal sealed class Caller
{
    // Kibana and other products of Elastic name themselves with this, to be let at their own system indices.
    private const string ProductOrigin = "X-elastic-product-origin";

    // Elasticsearch's, those of OpenSearch's security plugin, and the one by which Elastic's cloud finds a cluster.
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
        List<KeyValuePair<string, StringValues>> own =
        [
            .. CredentialHeaders.Where(headers.ContainsKey).Select(name => KeyValuePair.Create(name, headers[name])),
        ];
        HasCredentials = own.Count > 0;
        if (headers.TryGetValue(ProductOrigin, out _productOrigin))
        {
            own.Add(new(ProductOrigin, _productOrigin));
        }

        Headers = own;
        Key =
            own.Count == 0
                ? ""
                : Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', own))));
    }

    /// <summary>Those that a call needs in order to be made as this caller.</summary>
    public IReadOnlyList<KeyValuePair<string, StringValues>> Headers { get; }

    public bool HasCredentials { get; }

    public bool NamesProduct => _productOrigin.Count > 0;

    /// <summary>
    /// Stands for the headers in caches, so that none keeps them and none serves one caller's answer to another.
    /// </summary>
    public string Key { get; }

    /// <summary>The same product, if this names one, with other credentials.</summary>
    public Caller WithAuthorization(string authorization) =>
        new(new HeaderDictionary { ["Authorization"] = authorization, [ProductOrigin] = _productOrigin });
}
