using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Cluster;

/// <summary>Who sent a request, as far as a cluster can tell.</summary>
internal sealed class Caller
{
    // Elasticsearch's, those of OpenSearch's security plugin, and the one by which Elastic's cloud finds a cluster.
    private static readonly string[] CredentialHeaders =
    [
        "Authorization", "ES-Client-Authentication", "es-security-runas-user", "X-Client-Authentication",
        "Cookie", "opendistro_security_impersonate_as", "x-proxy-user", "x-proxy-roles", "X-Found-Cluster",
    ];

    public Caller(IHeaderDictionary headers)
    {
        Credentials = [.. CredentialHeaders.Where(headers.ContainsKey).Select(name => KeyValuePair.Create(name, headers[name]))];
        Key = Credentials.Count == 0 ? "" : Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', Credentials))));
    }

    public IReadOnlyList<KeyValuePair<string, StringValues>> Credentials { get; }

    /// <summary>Stands for the credentials in caches, so that none keeps them and none serves one caller's answer to another.</summary>
    public string Key { get; }
}
