using System.Diagnostics;
using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Requests;

/// <summary>One request, and the ways to answer it as the cluster would.</summary>
/// <param name="context">The request.</param>
/// <param name="upstream">Knows the cluster's product header. The official clients reject an answer without it.</param>
internal sealed class Exchange(HttpContext context, UpstreamHandler upstream)
{
    public HttpContext Context { get; } = context;

    public RequestTarget Target { get; } = new(context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget);

    /// <summary>A <see cref="Stopwatch"/> timestamp.</summary>
    public long ArrivedAt { get; } = Stopwatch.GetTimestamp();

    public Caller Caller => field ??= new Caller(Context.Request.Headers);

    public bool IsOpenSearch => upstream.IsOpenSearch;

    /// <summary>Whether the caller has asked for no other format than JSON.</summary>
    public bool AcceptsJson => BodyFormats.Of(Context.Request.Headers.Accept.ToString()) is BodyFormat.Json or BodyFormat.Unknown;

    /// <summary>This request as it goes to the cluster, with the caller's own headers.</summary>
    public ClusterRequest ToCluster(OutputBuffer? body)
    {
        var headers = Context.Request.Headers.Where(header => HeaderRules.IsForwarded(header.Key));
        return new ClusterRequest(HttpMethod.Parse(Context.Request.Method), Target, headers) { Body = body };
    }

    /// <summary>The same, for an answer that the proxy will read and change: it must be whole, and JSON.</summary>
    public ClusterRequest ToClusterForJson(OutputBuffer? body) => ToCluster(body) with
    {
        Target = Target.With(FilterPath.Parameter, null).With("format", null).With("pretty", null),
        Accept = AnswerWriter.MediaTypeOf(BodyFormat.Json, Context.Request),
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
        Begin(response.Status, response);
        await AnswerWriter.WriteAsync(Context, body);
    }

    /// <summary>Gives an answer of the proxy's making, with the headers of the cluster's answer that it is made from, if any.</summary>
    public Task AnswerAsync(int status, Value answer, ClusterResponse? basis = null)
    {
        Begin(status, basis);
        return AnswerWriter.WriteAsync(Context, Target, FilterPath.Apply(answer, Target[FilterPath.Parameter]));
    }

    public async Task AnswerTextAsync(string text, ClusterResponse basis)
    {
        using var body = new OutputBuffer();
        body.Append(Encoding.UTF8.GetBytes(text));
        Begin(basis.Status, basis);
        Context.Response.ContentType = "text/plain; charset=UTF-8";
        await AnswerWriter.WriteAsync(Context, body);
    }

    /// <summary>As in the cluster, <c>filter_path</c> does not apply to an error.</summary>
    public Task FailAsync(IngestException error)
    {
        if (error.Status == StatusCodes.Status429TooManyRequests) Context.Response.Headers.RetryAfter = "1";
        Begin(error.Status, null);
        return AnswerWriter.WriteAsync(
            Context, Target, new MapValue { ["error"] = error.ToErrorWithRootCause(), ["status"] = error.Status });
    }

    private void Begin(int status, ClusterResponse? basis)
    {
        var headers = Context.Response.Headers;
        Context.Response.StatusCode = status;
        if (basis is null)
        {
            headers[HeaderRules.Product] = upstream.Product;
            headers[HeaderRules.OpaqueId] = Context.Request.Headers[HeaderRules.OpaqueId];
            return;
        }

        foreach (var (name, values) in basis.Headers)
        {
            if (HeaderRules.IsForwarded(name)) headers.Append(name, values);
        }
    }
}
