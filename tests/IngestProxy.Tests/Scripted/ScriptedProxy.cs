using System.Text;
using IngestProxy.Commands;
using IngestProxy.Hosting;
using IngestProxy.Requests;
using IngestProxy.Routes;
using IngestProxy.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Internal;

namespace IngestProxy.Tests.Scripted;

/// <summary>The whole server but its sockets, in front of a <see cref="ScriptedCluster"/>.</summary>
internal sealed class ScriptedProxy : IAsyncDisposable
{
    private readonly ServiceProvider _services;

    /// <param name="cluster">May be shared with another proxy.</param>
    /// <param name="settings">As on the command line.</param>
    public ScriptedProxy(ScriptedCluster cluster, params string[] settings)
    {
        var configuration = SettingSources.Combine(settings, new() { [UpstreamOptions.UrlsKey] = "http://cluster" });
        _services = new ServiceCollection()
            .AddLogging()
            .AddSingleton<IHostApplicationLifetime, ApplicationLifetime>()
            .AddSingleton<HttpMessageHandler>(cluster)
            .AddProxy(new ProxySettings(configuration), WorkerCommand.FindProgram())
            .AddSingleton<TimeProvider, StandingClock>()
            .BuildServiceProvider();
        if (cluster.Profile.IsSecured)
        {
            Headers["Authorization"] = EngineProfile.CallersKey;
        }
    }

    public IServiceProvider Services => _services;

    /// <summary>Sent with every request.</summary>
    public HeaderDictionary Headers { get; } = [];

    public Task<ProxyAnswer> BulkAsync(string target, params IEnumerable<string> lines) =>
        SendAsync("POST", target, string.Join('\n', lines) + "\n");

    /// <param name="method">Of the request.</param>
    /// <param name="target">Its path and query.</param>
    /// <param name="body">JSON, in which single quotes stand for double ones.</param>
    public async Task<ProxyAnswer> SendAsync(string method, string target, string body = "")
    {
        using var input = new MemoryStream(Encoding.UTF8.GetBytes(body.Replace('\'', '"')));
        return await SendAsync(method, target, input);
    }

    public async Task<ProxyAnswer> SendAsync(string method, string target, Stream body)
    {
        using var output = new MemoryStream();
        var context = new DefaultHttpContext
        {
            Request =
            {
                Method = method,
                ContentType = "application/json",
                Host = new("proxy"),
            },
        };
        context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget = target;
        context.Request.Body = body;
        context.Response.Body = output;
        foreach (var (name, value) in Headers)
        {
            context.Request.Headers[name] = value;
        }

        await _services.GetRequiredService<Router>().HandleAsync(context);
        return new ProxyAnswer(
            context.Response.StatusCode,
            context.Response.Headers,
            Encoding.UTF8.GetString(output.ToArray())
        );
    }

    /// <summary>The name of the route that a request would take.</summary>
    public string RouteOf(string method, string target)
    {
        var context = new DefaultHttpContext();
        context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget = target;
        var exchange = ActivatorUtilities.CreateInstance<Exchange>(_services, context, TimeSpan.FromMinutes(1));
        return _services.GetRequiredService<RouteTable>().Find(method, exchange.Target).Name;
    }

    public ValueTask DisposeAsync() => _services.DisposeAsync();

    // Its seconds are so long that nothing expires while a test runs, however slow the machine is.
    private sealed class StandingClock : TimeProvider
    {
        public override long TimestampFrequency => long.MaxValue;
    }
}
