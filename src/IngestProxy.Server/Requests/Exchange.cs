using System.Diagnostics;
using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Requests;

/// <summary>One request, and the ways to answer it as the cluster would.</summary>
/// <param name="context">The request.</param>
/// <param name="upstream">Knows the engine.</param>
/// <param name="cors">Adds the CORS headers to answers that the proxy makes without the cluster.</param>
/// <param name="idleTimeout">How long the client may stop reading a large answer.</param>
internal sealed class Exchange(HttpContext context, UpstreamHandler upstream, CorsHeaders cors, TimeSpan idleTimeout)
{
    // Clients refuse an answer whose headers are too many.
    private const int MaxWarnings = 100;

    public HttpContext Context { get; } = context;

    public RequestTarget Target { get; private set; } = TargetOf(context, upstream.Engine.Current);

    /// <summary>When the request arrived, as a <see cref="Stopwatch"/> timestamp.</summary>
    public long ArrivedAt { get; } = Stopwatch.GetTimestamp();

    public Caller Caller => field ??= new Caller(Context.Request.Headers);

    public Engine Engine => upstream.Engine.Current;

    /// <summary>
    /// Set once the cluster may have applied a part of this request. From then on its status is never 429 or 503.
    /// </summary>
    public bool MayHaveWritten { get; set; }

    /// <summary>
    /// Treats a request whose body is a file, from now on, as a request with the given target and a JSON body.
    /// </summary>
    public void TreatAsJsonRequest(RequestTarget target)
    {
        Target = target;
        Context.Request.ContentType = AnswerWriter.MediaTypeOf(BodyFormat.Json, Context.Request);
    }

    /// <summary>Builds this request as it goes to the cluster, with the caller's own headers.</summary>
    public ClusterRequest ToCluster(OutputBuffer? body)
    {
        var headers = Context.Request.Headers.Where(header => HeaderRules.IsForwarded(header.Key));

        // A client compresses a request to save bandwidth on the way to the cluster, so the proxy compresses it too.
        var cameCompressed =
            Context.Request.Headers.ContentEncoding is { Count: > 0 } encoding && encoding != "identity";
        return new ClusterRequest(HttpMethod.Parse(Context.Request.Method), Target, headers)
        {
            Body = body,
            CompressesBody = cameCompressed,
        };
    }

    /// <summary>
    /// Works like <see cref="ToCluster"/>, but asks for unfiltered JSON, so that the proxy can read and change the
    /// answer.
    /// </summary>
    public ClusterRequest ToClusterForJson(OutputBuffer? body) =>
        ToCluster(body) with
        {
            Target = Target.With(FilterPath.Parameter, null).With("format", null).With("pretty", null),
            Accept = AnswerWriter.MediaTypeOf(BodyFormat.Json, Context.Request),
        };

    public void Warn(string text)
    {
        var printable = string.Concat(
            text.Select(character => character is < ' ' or > '~' or '"' or '\\' ? '?' : character)
        );
        AddWarning($"299 ingest-proxy \"{printable}\"");
    }

    /// <summary>
    /// Adds <c>Retry-After</c>, for an answer in which the request or any of its items has the status 429.
    /// </summary>
    public void AskToRetryLater() => Context.Response.Headers.RetryAfter = "1";

    /// <summary>Copies the warnings of a response, for an answer that is built from several responses.</summary>
    public void KeepWarningsOf(ClusterResponse response)
    {
        foreach (var warning in response.Headers.Where(IsWarning).SelectMany(header => header.Value))
        {
            AddWarning(warning);
        }
    }

    /// <summary>Sends this request on with the given body, and gives the cluster's answer as it is.</summary>
    public async Task ForwardAsync(OutputBuffer body, ClusterClient client)
    {
        using var response = await client.WriteAsync(ToCluster(body));
        await RelayAsync(response);
    }

    /// <summary>Gives the cluster's answer as it is.</summary>
    public async Task RelayAsync(ClusterResponse response)
    {
        if (MayHaveWritten && InvitesRetry(response.Status))
        {
            await FailAsync(response.ToFault("this request").ToIngestException());
            return;
        }

        using var body = new OutputBuffer();
        body.Append(response.Body);
        await BeginAsync(response.Status, response);
        await AnswerWriter.WriteAsync(Context, body, idleTimeout);
    }

    /// <summary>
    /// Gives an answer of the proxy's making, with the headers of the cluster's answer that it is made from, if any.
    /// </summary>
    public Task AnswerAsync(int status, Value answer, ClusterResponse? basis = null) =>
        AnswerFilteredAsync(status, FilterPath.Apply(answer, Target[FilterPath.Parameter]), basis);

    /// <summary>
    /// Works like <see cref="AnswerAsync"/>, for an answer to which <c>filter_path</c> has been applied or does not
    /// apply.
    /// </summary>
    public async Task AnswerFilteredAsync(int status, Value answer, ClusterResponse? basis)
    {
        await BeginAsync(status, basis);
        await AnswerWriter.WriteAsync(Context, Target, answer, idleTimeout);
    }

    public async Task AnswerTextAsync(string text, ClusterResponse? basis, string mediaType = "text/plain")
    {
        using var body = new OutputBuffer();
        body.Append(Encoding.UTF8.GetBytes(text));
        await BeginAsync(basis?.Status ?? StatusCodes.Status200OK, basis);
        Context.Response.ContentType = $"{mediaType}; charset=UTF-8";

        // Text that does not come from the cluster is a file's, so a browser must not take it for a page.
        if (basis is null)
        {
            Context.Response.Headers.XContentTypeOptions = "nosniff";
        }

        await AnswerWriter.WriteAsync(Context, body, idleTimeout);
    }

    /// <summary>Answers with an error. As in the cluster, <c>filter_path</c> does not apply to it.</summary>
    public Task FailAsync(IngestException error)
    {
        if (MayHaveWritten && InvitesRetry(error.Status))
        {
            error = new IngestException(
                error.Type,
                $"a part of this request was applied before this error: {error.Message}"
            )
            {
                Status = StatusCodes.Status502BadGateway,
            };
        }

        var answer = new MapValue { ["error"] = error.ToErrorWithRootCause(), ["status"] = error.Status };
        return AnswerFilteredAsync(error.Status, answer, basis: null);
    }

    private static RequestTarget TargetOf(HttpContext context, Engine engine)
    {
        var target = new RequestTarget(context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget);
        if (TypedPaths.WithoutType(target.Segments) is null)
        {
            return target;
        }

        var accept = context.Request.Headers.Accept.ToString();
        var asksForVersion7 = accept.Contains("compatible-with=7", StringComparison.Ordinal);
        return engine.MayTakeTypedPaths(asksForVersion7) ? new RequestTarget(target.Raw) { NamesType = true } : target;
    }

    // Clients take these statuses to mean that nothing was written, and send the whole request again.
    private static bool InvitesRetry(int status) =>
        status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable;

    private static bool IsWarning(KeyValuePair<string, StringValues> header) =>
        header.Key.Equals(HeaderNames.Warning, StringComparison.OrdinalIgnoreCase);

    private void AddWarning(string? warning)
    {
        var headers = Context.Response.Headers;
        lock (headers)
        {
            if (headers.Warning.Count < MaxWarnings && !headers.Warning.Contains(warning))
            {
                headers.Append(HeaderNames.Warning, warning);
            }
        }
    }

    private async ValueTask BeginAsync(int status, ClusterResponse? basis)
    {
        var headers = Context.Response.Headers;
        Context.Response.StatusCode = status;
        if (status == StatusCodes.Status429TooManyRequests)
        {
            AskToRetryLater();
        }

        if (basis is null)
        {
            await cors.AddAsync(Context);
            headers[HeaderRules.Product] = upstream.Engine.Product;
            headers[HeaderRules.OpaqueId] = Context.Request.Headers[HeaderRules.OpaqueId];
            return;
        }

        KeepWarningsOf(basis);
        foreach (var (name, values) in basis.Headers.Where(header => !IsWarning(header)))
        {
            var replacesOurs = name.Equals(HeaderNames.RetryAfter, StringComparison.OrdinalIgnoreCase);
            if (replacesOurs)
            {
                headers.RetryAfter = values;
            }
            else if (HeaderRules.IsForwarded(name))
            {
                headers.Append(name, values);
            }
        }
    }
}
