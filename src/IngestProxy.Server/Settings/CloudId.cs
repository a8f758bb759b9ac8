using System.Buffers.Text;
using System.Text;

namespace IngestProxy.Settings;

/// <summary>
/// The id by which Elastic Cloud names a deployment: a label, a colon, and <c>domain$cluster$kibana</c> in base64.
/// </summary>
internal static class CloudId
{
    /// <returns>The URL of the deployment's cluster, or null if the text is not a Cloud ID.</returns>
    public static string? ToUrl(string id)
    {
        var encoded = id[(id.LastIndexOf(':') + 1)..].Trim().TrimEnd('=').Replace('+', '-').Replace('/', '_');
        if (!Base64Url.IsValid(encoded))
        {
            return null;
        }

        if (Encoding.UTF8.GetString(Base64Url.DecodeFromChars(encoded)).Split('$') is not [var domain, var cluster, ..])
        {
            return null;
        }

        // Either part may name a port, and the cluster's port wins.
        var domainParts = domain.Split(':', 2);
        var clusterParts = cluster.Split(':', 2);
        var port = clusterParts.ElementAtOrDefault(1) ?? domainParts.ElementAtOrDefault(1) ?? "443";
        var host = $"{clusterParts[0]}.{domainParts[0]}";
        var isSound =
            clusterParts[0].Length > 0
            && Uri.CheckHostName(host) == UriHostNameType.Dns
            && ushort.TryParse(port, out _);
        return isSound ? $"https://{host}:{port}" : null;
    }
}
