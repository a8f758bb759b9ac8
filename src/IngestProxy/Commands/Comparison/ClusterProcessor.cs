using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Comparison;

/// <summary>
/// The cluster's own <c>attachment</c> processor, asked about one file at a time. Nothing is written.
/// </summary>
internal sealed class ClusterProcessor(ClusterConnection connection, int indexedChars, TimeSpan timeout)
{
    private const int RetriesWhenDown = 6; // About half a minute.
    private const int MaxUnansweredInARow = 3;

    // From this size on the cluster is asked first, so that it need not take in a request which it will refuse.
    private const long AskFirstBytes = 1 << 20;

    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(60);

    private readonly string _url = connection.Url;
    private int _unanswered;

    /// <exception cref="CommandException">There is nothing at the URL to compare with.</exception>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        var health = await SendAsync(connection.Request(HttpMethod.Get, ProxyProbe.Path), ProbeTimeout, cancellation);
        if (health.Status is null)
        {
            var trust = connection.UsesTls ? ", and Upstream:CaFile or Upstream:Fingerprint" : "";
            throw new CommandException($"{_url} {health.Problem} Check --url{trust}.");
        }

        ProxyProbe.RequireCluster(_url, health.Json);
        await RequireProcessorAsync(cancellation);
    }

    /// <exception cref="NotComparedException">
    /// The cluster gave no verdict on this file, but goes on working.
    /// </exception>
    /// <exception cref="CommandException">It does not.</exception>
    public async Task<FileReading> ReadAsync(OpenFile file, CancellationToken cancellation)
    {
        // A file that got no answer may have brought a node down, so only a 429 has it sent again.
        var answer = await BackOff.RunAsync(
            () => SimulateAsync(file, cancellation),
            (last, _) => last.IsBusy,
            cancellation
        );
        if (answer.ToReading(indexedChars) is { } reading)
        {
            Volatile.Write(ref _unanswered, 0);
            return reading;
        }

        if (answer.Status == 413)
        {
            throw new NotComparedException("It is larger than the cluster takes in a request (413).", isFault: false);
        }

        if (file.ReadFault is not null || file.HasChanged())
        {
            throw new NotComparedException(file.ReadFault ?? "It changed while it was read.");
        }

        await RequireProcessorAsync(cancellation);
        if ((answer.IsDown || answer.IsBusy) && Interlocked.Increment(ref _unanswered) >= MaxUnansweredInARow)
        {
            throw new CommandException($"For {MaxUnansweredInARow} files in a row, {_url} {answer.Problem}");
        }

        throw new NotComparedException($"The cluster {answer.Problem}");
    }

    private async Task RequireProcessorAsync(CancellationToken cancellation)
    {
        var answer = await BackOff.RunAsync(
            () => SimulateAsync(null, cancellation),
            (last, retries) => last.IsBusy || (last.IsDown && retries < RetriesWhenDown),
            cancellation
        );
        if (answer.ToReading(indexedChars) is { } reading)
        {
            if (reading.Error is null)
            {
                return;
            }

            throw new CommandException($"The attachment processor of {_url} fails on a plain text: {reading.Error}");
        }

        throw new CommandException(
            answer.Reason?.Contains("No processor type exists", StringComparison.Ordinal) == true
                ? $"{_url} has no attachment processor, "
                    + "so there is nothing to compare with. Name a cluster that has it."
                : $"{_url} {answer.Problem}"
        );
    }

    private Task<ClusterAnswer> SimulateAsync(OpenFile? file, CancellationToken cancellation)
    {
        var request = connection.Request(HttpMethod.Post, "/_ingest/pipeline/_simulate") with
        {
            StreamedBody = () => SimulateBody.For(file, indexedChars),
        };
        if (file?.Status.Size >= AskFirstBytes)
        {
            request = request with { Headers = request.Headers.Append(new("Expect", "100-continue")) };
        }

        return SendAsync(request, file is null ? ProbeTimeout : timeout, cancellation);
    }

    private async Task<ClusterAnswer> SendAsync(ClusterRequest request, TimeSpan limit, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        var reply = await connection.TrySendAsync(request, limit, cancellation);
        return new ClusterAnswer(reply, Stopwatch.GetElapsedTime(start));
    }
}
