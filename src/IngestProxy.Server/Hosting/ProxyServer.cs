using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Requests;
using IngestProxy.Routes;
using IngestProxy.Settings;
using IngestProxy.Telemetry;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Hosting;

/// <summary>Puts the server together.</summary>
internal static class ProxyServer
{
    public static WebApplication Build(ProxySettings settings, WorkerProgram worker)
    {
        settings.Aws.CheckAddresses(settings.Urls);

        // Without strict validation, a compressed body that is cut off would pass for a shorter one. Workers leave it
        // off, so that they read what they can of a damaged file.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

        // An empty builder reads no file, watches no folder and writes no key, so it runs on a read-only file system.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        Listener.Configure(builder.WebHost, settings);
        builder.Logging.AddConfiguration(settings.Logging).AddConsole();
        builder.AddTelemetry();
        builder
            .Services.Configure<HostOptions>(host =>
                host.ShutdownTimeout = settings.Shutdown.Delay + settings.Shutdown.Timeout
            )
            .AddProxy(settings, worker);

        var server = builder.Build();
        var spool = server.Services.GetRequiredService<SpoolSpace>();
        server.ServeMetrics(settings.Requests, () => spool.UsedBytes);
        if (settings.Upstream.AdaptElasticClients)
        {
            server.Use(ElasticClientAdapter.InvokeAsync);
        }

        if (settings.Compatibility.MappingTypes)
        {
            server.Use(MappingTypeAdapter.InvokeAsync);
        }

        server.Run(server.Services.GetRequiredService<Router>().HandleAsync);
        server.Lifetime.ApplicationStarted.Register(() => _ = AnnounceAsync(server, settings));
        return server;
    }

    private static async Task AnnounceAsync(WebApplication server, ProxySettings settings)
    {
        var jobs = server.Services.GetRequiredService<ExtractionService>().Jobs;
        var urls = string.Join(", ", server.Urls);
        var nodes = string.Join(',', settings.Upstream.Nodes);
        server.Logger.Listening(urls, nodes, jobs.Pool.Size);
        try
        {
            await jobs.WarmUpAsync();
        }
        catch (Exception fault) when (fault is ExtractionUnavailableException or ExtractionException)
        {
            // The pool has logged why, and tries again for each file.
        }
    }
}
