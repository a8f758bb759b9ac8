using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>
/// Stands between a proxy and the real engine, to see what passes and to make the faults that an engine cannot make on
/// demand.
/// </summary>
public sealed class Relay : IAsyncDisposable
{
    private readonly ConcurrentQueue<SeenRequest> _seen = new();
    private readonly WebApplication _server;
    private readonly Api _engine;

    private Relay(Api engine, Action<IWebHostBuilder> listen)
    {
        _engine = engine;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        listen(builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = null));
        _server = builder.Build();
        _server.Run(HandleAsync);
    }

    public Uri Url => new(_server.Urls.Single());

    /// <summary>Without the checks that a proxy makes of its nodes.</summary>
    public IReadOnlyList<SeenRequest> Seen => [.. _seen.Where(request => !request.IsCheck)];

    /// <summary>Set on every answer.</summary>
    public Dictionary<string, string> ExtraHeaders { get; } = [];

    /// <summary>Runs before a request is passed on. If it gives an answer, the engine is not asked.</summary>
    public Func<SeenRequest, Task<(int Status, string Json)?>> Intercept { get; set; } =
        _ => Task.FromResult<(int, string)?>(null);

    /// <summary>
    /// For such a request the engine does its work, and the connection then breaks before any byte of the answer.
    /// </summary>
    public Func<SeenRequest, bool> LosesAnswerTo { get; set; } = _ => false;

    public static Task<Relay> StartAsync(Api engine, int port = 0) =>
        StartAsync(engine, host => host.UseUrls($"http://127.0.0.1:{port}"));

    public static async Task<Relay> StartAsync(Api engine, Action<IWebHostBuilder> listen)
    {
        var relay = new Relay(engine, listen);
        await relay._server.StartAsync();
        return relay;
    }

    /// <summary>Answers with an error wherever <paramref name="status"/> gives one.</summary>
    public void Refuse(Func<SeenRequest, int?> status) =>
        Intercept = request =>
            Task.FromResult(
                status(request) is { } code
                    ? (
                        code,
                        $$"""{"error":{"type":"security_exception","reason":"refused by the relay"},"status":{{code}}}"""
                    )
                    : default((int, string)?)
            );

    public void Forget() => _seen.Clear();

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task HandleAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        var request = new SeenRequest(
            context.Request.Method,
            context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget,
            context.Request.Headers.ToDictionary(
                header => header.Key,
                header => header.Value.ToString(),
                StringComparer.OrdinalIgnoreCase
            ),
            body.ToArray(),
            context.RequestAborted
        );
        _seen.Enqueue(request);

        var answer = await Intercept(request) is var (status, json)
            ? new Answer(
                status,
                Encoding.UTF8.GetBytes(json),
                new Dictionary<string, string> { ["Content-Type"] = "application/json" }
            )
            : await PassOnAsync(request);
        if (LosesAnswerTo(request))
        {
            context.Abort();
            return;
        }

        context.Response.StatusCode = answer.Status;
        foreach (
            var (name, value) in answer.Headers.Where(header => header.Key != "Transfer-Encoding").Concat(ExtraHeaders)
        )
        {
            context.Response.Headers[name] = value;
        }

        await context.Response.Body.WriteAsync(answer.Bytes);
    }

    private Task<Answer> PassOnAsync(SeenRequest request)
    {
        var engine = request
            .Headers.Where(header => header.Key is "Accept" or "X-Opaque-Id" or "X-Ingest-Proxy-Via")
            .Aggregate(_engine, (api, header) => api.With(header.Key, header.Value));
        var content = request.Bytes.Length == 0 ? null : Api.Content(request.Bytes, request.Headers["Content-Type"]);
        if (request.Headers.TryGetValue("Content-Encoding", out var encoding))
        {
            content?.Headers.ContentEncoding.Add(encoding);
        }

        return engine.SendAsync(HttpMethod.Parse(request.Method), request.Target, content);
    }
}

public sealed record SeenRequest(
    string Method,
    string Target,
    IReadOnlyDictionary<string, string> Headers,
    byte[] Bytes,
    CancellationToken Aborted
)
{
    public bool IsCheck => Headers.GetValueOrDefault("User-Agent") == "ingest-proxy-check";

    public string Body => Encoding.UTF8.GetString(Bytes);

    public string? Authorization => Headers.GetValueOrDefault("Authorization");

    public bool Has(string text) => Target.Contains(text, StringComparison.Ordinal);
}
