using System.Collections.Concurrent;
using System.Diagnostics;

namespace IngestProxy.Benchmarks.Load;

internal static class Driver
{
    /// <summary>Enough to keep every core busy while some of them send or wait.</summary>
    public static readonly int Clients = 2 * Environment.ProcessorCount;

    /// <summary>
    /// Sends as fast as answers come. It goes through the whole list each time, and at least once, so that a slow side
    /// gets the same mix as a fast one. The time includes <paramref name="finish"/>. It sends no more than
    /// <paramref name="mostItems"/> a second.
    /// </summary>
    public static Turn Saturate(
        Route route,
        Request[] requests,
        TimeSpan duration,
        int? clients = null,
        Action? finish = null,
        double? mostItems = null
    )
    {
        var pace = TimeSpan.FromSeconds(requests.Average(request => request.Items) / mostItems ?? 0);
        var clock = Stopwatch.StartNew();
        var gate = new Lock();
        var next = 0;
        var accepted = 0L;
        Request? Take()
        {
            lock (gate)
            {
                if ((pace * next) - clock.Elapsed is { Ticks: > 0 } early)
                {
                    Thread.Sleep(early);
                }

                return next > 0 && next % requests.Length == 0 && clock.Elapsed >= duration
                    ? null
                    : requests[next++ % requests.Length];
            }
        }

        RunClients(route, clients ?? Clients, connection =>
        {
            while (Take() is { } request)
            {
                Interlocked.Add(ref accepted, connection.Send(request));
            }
        });
        finish?.Invoke();
        if (accepted == 0)
        {
            throw new BenchmarkException($"{route.Server} refused every item");
        }

        return new Turn(accepted, clock.Elapsed.TotalSeconds);
    }

    /// <summary>
    /// Sends so many requests at even intervals, however slow the answers, and gives each one's milliseconds. They
    /// count from when it was due if it had to wait for a free client, so that a stall is not hidden by the requests
    /// that it held back.
    /// </summary>
    public static double[] Offer(Route route, Request[] requests, int count, TimeSpan duration, int clients)
    {
        var clock = Stopwatch.StartNew();
        var next = -1;
        var latencies = new ConcurrentBag<double>();
        RunClients(route, clients, connection =>
        {
            for (int number; (number = Interlocked.Increment(ref next)) < count; )
            {
                var due = duration * number / count;
                var request = requests[number % requests.Length];
                if (due - clock.Elapsed is { Ticks: > 0 } early)
                {
                    Thread.Sleep(early);
                    due = clock.Elapsed;
                }

                connection.Send(request);
                latencies.Add((clock.Elapsed - due).TotalMilliseconds);
            }
        });
        return [.. latencies];
    }

    public static Task<T> InBackground<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void RunClients(Route route, int clients, Action<Connection> client) =>
        Task.WhenAll(
                Enumerable
                    .Range(0, clients)
                    .Select(number =>
                        InBackground(() =>
                        {
                            using var connection = new Connection(route);
                            client(connection);
                            return number;
                        })
                    )
            )
            .GetAwaiter()
            .GetResult();
}
