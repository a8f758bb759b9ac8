using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Sockets;
using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

public sealed class FaultTests(TestBed bed) : EngineTest(bed)
{
    private const int BulkSize = 10;
    private const int SpoolBytes = 200_000;

    private readonly ConcurrentDictionary<int, bool> _acknowledged = new();
    private readonly ConcurrentDictionary<int, int> _errors = new();
    private int _sent;

    [Fact]
    public async Task Under_every_fault_each_acknowledged_document_is_there_once_with_its_text()
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && Engine.Url.IsLoopback,
            "Finds workers in /proc, and loads only a local engine."
        );
        using var cable = new Cable(Engine.Url);
        await using var proxy = await TestBed.StartProxyAsync(cable.Url, $"--Requests:MaxSpoolBytes={SpoolBytes}");
        await StoreAsync(Extract);
        using var stopping = new CancellationTokenSource();
        var load = Task.WhenAll(Enumerable.Range(0, 3).Select(_ => LoadAsync(proxy.Api, stopping.Token)));
        var rounds = int.Parse(
            Environment.GetEnvironmentVariable("INGEST_PROXY_FAULT_ROUNDS") ?? "2",
            CultureInfo.InvariantCulture
        );

        for (var round = 0; round < rounds; round++)
        {
            await RecoversAsync(() => ProxyProcess.SignalAsync("KILL", WorkersOf(proxy)));
            foreach (var cut in new[] { cable.CutNextBulk, cable.CutNextAnswer })
            {
                await RecoversAsync(() =>
                {
                    cut();
                    return UntilAsync(() => !cable.IsArmed);
                });
            }

            await RecoversAsync(async () =>
            {
                cable.Unplug();
                await Eventually.HoldsAsync(async () =>
                    (await proxy.Api.GetAsync("/_proxy/health/ready")).Status == 503
                );
                cable.Plug();
            });
            await RecoversAsync(() => FillSpoolAsync(proxy.Api));
        }

        await stopping.CancelAsync();
        await ProxyProcess.SignalAsync("TERM", proxy.Id);
        Assert.Equal(0, await proxy.ExitAsync());
        await load;

        var stored = await ReadAllAsync();
        Assert.Equal(stored.Count, stored.DistinctBy(document => document.Number).Count());
        Assert.All(stored, document => Assert.Equal($"Letter {document.Number}", document.Text));
        Assert.Empty(_acknowledged.Keys.Except(stored.Select(document => document.Number)));
        Assert.Superset(new HashSet<int> { 429, 502 }, _errors.Keys.ToHashSet());
        Assert.DoesNotContain("Letter", proxy.Log, StringComparison.Ordinal);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{_sent} sent, {_acknowledged.Count} acknowledged, {stored.Count} stored, "
                + $"{(rounds * 5) + 1} faults, errors {string.Join(' ', _errors)}"
        );

        async Task RecoversAsync(Func<Task> fault)
        {
            await fault();
            var before = _acknowledged.Count;
            await UntilAsync(() => _acknowledged.Count > before + (4 * BulkSize));
        }

        async Task FillSpoolAsync(Api api)
        {
            // Uploads that stall, and are then cut off. Each is smaller than a bulk of the load, so they take the last
            // room.
            var before = _errors.GetValueOrDefault(429);
            var start = Encoding.ASCII.GetBytes(
                $"POST /{Name}/_bulk?pipeline={Name} HTTP/1.1\r\nHost: proxy\r\nContent-Type: application/x-ndjson\r\n"
                    + "Content-Length: 9000\r\n\r\n"
                    + $"{{\"index\":{{}}}}\n{WithFile("cut off", """ "n":-1 """)}\n".PadRight(5000)
            );
            List<TcpClient> uploads = [];
            while (_errors.GetValueOrDefault(429) == before && !load.IsCompleted)
            {
                uploads.Add(new TcpClient(api.Url.Host, api.Url.Port));
                await uploads[^1].GetStream().WriteAsync(start);
                await Task.Delay(10);
            }

            foreach (var upload in uploads)
            {
                upload.Dispose();
            }
        }

        // A failed assertion in the load ends the wait, and is the one that is shown.
        Task UntilAsync(Func<bool> condition) =>
            Eventually.HoldsAsync(async () =>
            {
                if (load.IsCompleted)
                {
                    await load;
                }

                return condition();
            });
    }

    private static IEnumerable<int> WorkersOf(ProxyProcess proxy) =>
        Directory
            .GetDirectories("/proc")
            .Select(folder => int.TryParse(Path.GetFileName(folder), out var id) ? id : 0)
            .Where(id => id > 0 && StatusOf(id).Contains($"\nPPid:\t{proxy.Id}\n", StringComparison.Ordinal));

    private static string StatusOf(int processId)
    {
        try
        {
            return File.ReadAllText($"/proc/{processId}/status");
        }
        catch (IOException)
        {
            return "";
        }
    }

    // The cluster chooses the ids, so a write that was applied twice would show.
    private async Task LoadAsync(Api proxy, CancellationToken stopping)
    {
        while (true)
        {
            var numbers = Enumerable.Range(Interlocked.Add(ref _sent, BulkSize) - BulkSize, BulkSize).ToList();
            var lines = numbers.SelectMany(n =>
                new[] { """{"index":{}}""", WithFile(Samples.Pdf($"Letter {n}"), $"\"n\":{n}") }
            );
            try
            {
                Record(numbers, await proxy.BulkAsync($"/{Name}/_bulk?pipeline={Name}", lines));
            }
            catch (HttpRequestException) when (stopping.IsCancellationRequested)
            {
                return;
            }

            await Task.Delay(10, CancellationToken.None);
        }
    }

    private void Record(List<int> numbers, Answer answer)
    {
        var entries = answer.Status == 200 ? answer.Items : [.. numbers.Select(_ => answer.Json)];
        Assert.Equal(numbers.Count, entries.Count);
        foreach (var (number, entry) in numbers.Zip(entries))
        {
            if ((int)entry["status"]! is not 201 and var status)
            {
                Assert.NotEmpty((string?)entry["error"]?["type"] ?? "");
                Assert.NotEmpty((string?)entry["error"]?["reason"] ?? "");
                _errors.AddOrUpdate(status, 1, (_, count) => count + 1);
            }
            else
            {
                _acknowledged[number] = true;
            }
        }
    }

    private async Task<List<(int Number, string? Text)>> ReadAllAsync()
    {
        const int Page = 2000;
        (await Engine.PostAsync($"/{Name}/_refresh", "")).Expect(200);
        List<(int, string?)> stored = [];
        for (var from = -1; from < _sent; from += Page)
        {
            var found = await Engine.PostAsync(
                $"/{Name}/_search",
                $$"""{"size":{{2 * Page}},"query":{"range":{"n":{"gte":{{from}},"lt":{{from + Page}} } } } }"""
            );
            stored.AddRange(
                found.Expect(200)["hits.hits"]!
                    .AsArray()
                    .Select(hit => ((int)hit!["_source"]!["n"]!, (string?)hit["_source"]!["attachment"]?["content"]))
            );
        }

        return stored;
    }
}
