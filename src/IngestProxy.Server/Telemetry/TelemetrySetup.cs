using IngestProxy.Capacity;
using IngestProxy.Jobs;
using IngestProxy.Settings;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace IngestProxy.Telemetry;

/// <summary>
/// Connects the metrics and spans to OpenTelemetry. Only the server uses this class, so no worker loads OpenTelemetry.
/// </summary>
internal static class TelemetrySetup
{
    public const string Name = "ingest-proxy";
    private const string EndpointVariable = "OTEL_EXPORTER_OTLP_ENDPOINT";

    /// <exception cref="SettingsException">The collector's address is no URL.</exception>
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        // The SDK reads its standard variables from the host's configuration. No other variable may steer the host.
        var environment = new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable();
        builder.Configuration.AddInMemoryCollection(
            environment.Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal))
        );
        if (IsDisabled(builder.Configuration))
        {
            return;
        }

        var exports = HasCollector(builder.Configuration);
        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(Name).AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
            {
                metrics
                    .AddMeter(Name)
                    .AddPrometheusExporter(scrape => scrape.ScrapeResponseCacheDurationMilliseconds = 0);
                if (exports)
                {
                    metrics.AddOtlpExporter();
                }
            });
        if (exports)
        {
            telemetry.WithTracing(traces => traces.AddSource(Name).AddOtlpExporter());
        }
    }

    public static void ServeMetrics(this WebApplication server, RequestOptions requests, Func<long> spoolUsed)
    {
        if (IsDisabled(server.Configuration))
        {
            return;
        }

        var workers = server.Services.GetRequiredService<ExtractionService>().Workers;
        ProxyMetrics.Observe(workers, spoolUsed, requests.MaxSpoolBytes);
        ProxyMetrics.Observe(server.Services.GetRequiredService<MemoryBudget>());
        server.UseOpenTelemetryPrometheusScrapingEndpoint(context =>
            context.Request is { Method: "GET", Path.Value: "/_proxy/metrics" }
        );
    }

    private static bool IsDisabled(IConfiguration variables) =>
        bool.TryParse(variables["OTEL_SDK_DISABLED"], out var disabled) && disabled;

    // The SDK would pass over a wrong address in silence, and send to localhost.
    private static bool HasCollector(ConfigurationManager variables)
    {
        if (string.IsNullOrWhiteSpace(variables[EndpointVariable]))
        {
            return false;
        }

        var isHttpUrl =
            Uri.TryCreate(variables[EndpointVariable], UriKind.Absolute, out var url)
            && url.Scheme is "http" or "https";
        if (!isHttpUrl)
        {
            throw new SettingsException($"{EndpointVariable} must be a URL that starts with http:// or https://.");
        }

        return true;
    }
}
