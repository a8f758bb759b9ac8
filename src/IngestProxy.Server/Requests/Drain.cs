using IngestProxy.Settings;
using IngestProxy.Telemetry;

namespace IngestProxy.Requests;

/// <summary>
/// The first stage of a shutdown, in which the proxy reports that it is not ready but still serves. Kestrel then stops
/// listening and finishes the requests that it has taken.
/// </summary>
internal sealed class Drain(ShutdownOptions options, IHostApplicationLifetime lifetime, ILogger<Drain> logger)
    : IHostedLifecycleService
{
    public bool HasBegun => lifetime.ApplicationStopping.IsCancellationRequested;

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        logger.Draining(options.Delay, options.Timeout);
        return Task.Delay(options.Delay, CancellationToken.None);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken)
    {
        if (cancellationToken.IsCancellationRequested)
        {
            logger.DrainTimedOut(options.Timeout);
        }

        return Task.CompletedTask;
    }
}
