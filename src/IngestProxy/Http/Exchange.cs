using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Values;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Http;

/// <summary>One request, and the ways to answer it as the cluster would.</summary>
/// <param name="context">The request.</param>
/// <param name="product">The cluster's product header, if it has one. The official clients reject an answer without it.</param>
internal sealed class Exchange(HttpContext context, Func<string?> product)
{
    private const string Json = "application/json";

    public HttpContext Context { get; } = context;

    public RequestTarget Target { get; } = new(context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget);

    /// <summary>A <see cref="Stopwatch"/> timestamp.</summary>
    public long ArrivedAt { get; } = Stopwatch.GetTimestamp();

    public Caller Caller => field ??= new Caller(Context.Request.Headers);

    /// <summary>This request as it goes to the cluster, with the caller's own headers.</summary>
    public ClusterRequest ToCluster(OutputBuffer? body) =>
        new(HttpMethod.Parse(Context.Request.Method), Target, Context.Request.Headers.Where(header => HeaderRules.IsForwarded(header.Key))) { Body = body };

    /// <summary>The same, for an answer that the proxy will read and change: it must be whole, and JSON.</summary>
    public ClusterRequest ToClusterForJson(OutputBuffer? body) => ToCluster(body) with
    {
        Target = Target.With(FilterPath.Parameter, null).With("format", null).With("pretty", null),
        Accept = JsonMediaType(),
    };

    public void Warn(string text)
    {
        var printable = string.Concat(text.Select(character => character is < ' ' or > '~' or '"' or '\\' ? '?' : character));
        var warning = $"299 ingest-proxy \"{printable}\"";
        lock (Context.Response.Headers)
        {
            if (!Context.Response.Headers.Warning.Contains(warning)) Context.Response.Headers.Append(HeaderNames.Warning, warning);
        }
    }

    /// <summary>Gives the cluster's answer as it is.</summary>
    public async Task RelayAsync(ClusterResponse response)
    {
        using var body = new OutputBuffer();
        body.Append(response.Body);
        CopyHeaders(response);
        await SendAsync(response.Status, body);
    }

    /// <summary>Gives an answer of the proxy's making, with the headers of the cluster's answer that it is made from, if any.</summary>
    public Task AnswerAsync(int status, MapValue answer, ClusterResponse? basis = null) =>
        WriteAsync(status, FilterPath.Apply(answer, Target[FilterPath.Parameter]), basis);

    /// <summary>As in the cluster, <c>filter_path</c> does not apply to an error.</summary>
    public Task FailAsync(IngestException error)
    {
        if (error.Status == StatusCodes.Status429TooManyRequests) Context.Response.Headers.RetryAfter = "1";
        return WriteAsync(error.Status, new MapValue { ["error"] = error.ToErrorWithRootCause(), ["status"] = error.Status }, null);
    }

    private async Task WriteAsync(int status, MapValue answer, ClusterResponse? basis)
    {
        using var body = new OutputBuffer();
        if (Target.IsOn("pretty")) JsonWriter.WritePretty(answer, body);
        else JsonWriter.Write(answer, body);

        var headers = Context.Response.Headers;
        if (basis is not null)
        {
            CopyHeaders(basis);
        }
        else
        {
            headers.ContentType = JsonMediaType();
            headers[HeaderRules.Product] = product();
            headers[HeaderRules.OpaqueId] = Context.Request.Headers[HeaderRules.OpaqueId];
        }

        await SendAsync(status, body);
    }

    private void CopyHeaders(ClusterResponse response)
    {
        foreach (var (name, values) in response.Headers)
        {
            if (HeaderRules.IsForwarded(name)) Context.Response.Headers.Append(name, values);
        }
    }

    private async Task SendAsync(int status, OutputBuffer body)
    {
        Context.Response.StatusCode = status;
        if (body.Length == 0) return;
        Context.Response.ContentLength = body.Length;
        await body.CopyToAsync(Context.Response.Body, Context.RequestAborted);
    }

    // A client that names a version of the API must be answered in it.
    private string JsonMediaType() => MediaTypeHeaderValue.TryParseList(Context.Request.Headers.Accept, out var accepted)
        && accepted.Select(type => NameValueHeaderValue.Find(type.Parameters, "compatible-with")).FirstOrDefault(version => version is not null) is { } version
            ? $"application/vnd.elasticsearch+json;compatible-with={version.Value}"
            : Json;
}
