using System.Net;

namespace IngestProxy.Cluster;

/// <summary>
/// Follows <c>HTTPS_PROXY</c> and <c>NO_PROXY</c>, by which hosted clusters are often reached. A node on loopback or
/// without TLS is one of the operator's own, and is reached directly whatever the environment says.
/// </summary>
internal sealed class HttpsProxy(IWebProxy environmentProxy) : IWebProxy
{
    public ICredentials? Credentials
    {
        get => environmentProxy.Credentials;
        set => environmentProxy.Credentials = value;
    }

    public Uri? GetProxy(Uri destination) => environmentProxy.GetProxy(destination);

    public bool IsBypassed(Uri host) =>
        host.Scheme != Uri.UriSchemeHttps || host.IsLoopback || environmentProxy.IsBypassed(host);
}
