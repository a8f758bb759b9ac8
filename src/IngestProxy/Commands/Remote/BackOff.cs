using Polly;
using Polly.Retry;

namespace IngestProxy.Commands.Remote;

/// <summary>How the commands wait for a proxy or a cluster that is busy.</summary>
internal static class BackOff
{
    // Ten pauses that double from half a second add up to about two and a half minutes.
    private const int MaxRetries = 10;

    /// <summary>
    /// Repeats an attempt, with growing pauses, while <c>isBusy</c> holds for its result and the retries so far.
    /// </summary>
    public static async Task<T> RunAsync<T>(
        Func<Task<T>> attempt,
        Func<T, int, bool> isBusy,
        CancellationToken cancellation
    )
    {
        var retry = new RetryStrategyOptions
        {
            ShouldHandle = tried =>
                ValueTask.FromResult(tried.Outcome.Result is T result && isBusy(result, tried.AttemptNumber)),
            MaxRetryAttempts = MaxRetries,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(500),
            MaxDelay = TimeSpan.FromSeconds(30),
            UseJitter = true,
        };
        return await new ResiliencePipelineBuilder()
            .AddRetry(retry)
            .Build()
            .ExecuteAsync(async _ => await attempt(), cancellation);
    }
}
