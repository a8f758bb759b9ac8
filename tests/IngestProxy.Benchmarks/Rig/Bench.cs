using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Load;

namespace IngestProxy.Benchmarks.Rig;

/// <summary>
/// What the measures share: the node, a proxy in front of it, and the documents. Each is made when it is first needed.
/// </summary>
internal sealed class Bench(Options options) : IDisposable
{
    private Node? _node;
    private Server? _proxy;
    private bool _isWarm;

    public Options Options => options;

    /// <summary>What a reader of the figures must know: the machine, and all that was left out or skipped.</summary>
    public List<string> Notes { get; } =
    [$"Cores for everything: {Environment.ProcessorCount}. Rounds: {options.Rounds}."];

    public string Program =>
        options.Program ?? throw new BenchmarkException("--program is missing; ./dev bench gives it");

    public Node Node => _node ??= Connect();

    public Server Proxy => _proxy ??= StartProxy();

    public Document[] Documents =>
        field ??= options.Corpus is { } folder ? Document.ReadFolder(folder) : DocumentSet.Generate();

    /// <summary>The documents that both sides get text from.</summary>
    public Sample[] Samples => field ??= Sample.Survey(this);

    /// <summary>
    /// Without fallback, a file that the proxy failed to take on is refused, and never read by the node in its place.
    /// </summary>
    /// <param name="workers">0 is the default, one for each core.</param>
    public Server StartProxy(int workers = 0) =>
        new(
            Program,
            url =>
                [
                    "serve",
                    "--upstream",
                    Node.Url.ToString(),
                    "--urls",
                    $"http://{url.Authority}",
                    "--Pipelines:ClusterFallback=false",
                    $"--Extraction:Workers={workers}",
                ],
            "/_proxy/health/ready"
        );

    public bool HasBaseline(string measure)
    {
        if (!Node.RunsAttachment)
        {
            Notes.Add($"Skipped {measure}: the node has no attachment processor. Name one that has with --baseline.");
        }

        return Node.RunsAttachment;
    }

    /// <summary>
    /// The way into a new index through <paramref name="server"/>, and through a pipeline of these steps if there are
    /// any.
    /// </summary>
    public Route Route(Uri server, string? steps = null) =>
        new(server, Node.AddIndex(), steps is null ? null : Node.AddPipeline(server, steps));

    /// <summary>
    /// Each side's figure in every round. The sides take turns, and the order is reversed from one round to the next.
    /// </summary>
    public T[][] Interleave<T>(params Func<T>[] sides)
    {
        var figures = sides.Select(_ => new T[options.Rounds]).ToArray();
        for (var round = 0; round < options.Rounds; round++)
        {
            foreach (var (side, measure) in round % 2 == 0 ? sides.Index() : sides.Index().Reverse())
            {
                figures[side][round] = measure();
            }
        }

        return figures;
    }

    /// <summary>
    /// Indexes for a while into the emptied index, and up to the refresh that ends the work. Each document must then be
    /// there.
    /// </summary>
    public Turn Index(Route route, Request[] bulks, TimeSpan duration, bool withCpu = false, double? rate = null)
    {
        Node.Empty(route.Index);
        var before = withCpu ? Node.CpuSeconds() : 0;
        var turn = Driver.Saturate(route, bulks, duration, finish: () => Node.Refresh(route.Index), mostItems: rate);
        if (withCpu)
        {
            turn = turn with { NodeCpuSeconds = Node.CpuSeconds() - before };
        }

        var found = Node.Count(route.Index);
        if (found != turn.Accepted)
        {
            throw new BenchmarkException($"{turn.Accepted} documents were accepted, but {found} indexed");
        }

        return turn;
    }

    /// <summary>
    /// Has each side extract until its compiler has settled, and checks that the proxy's own workers read what it is
    /// sent.
    /// </summary>
    public void WarmUpExtraction()
    {
        if (_isWarm)
        {
            return;
        }

        _isWarm = true;
        var bulks = Bulks.OfFiles(Samples.Select(sample => sample.File));
        var before = FilesExtracted();
        var sent = WarmUp("the proxy", Route(Proxy.Url, Steps.ExtractAndDrop), bulks);
        var extracted = FilesExtracted() - before;
        if (extracted < sent)
        {
            throw new BenchmarkException($"the proxy took {sent} files, but by its metrics it read only {extracted}");
        }

        if (Node.RunsAttachment)
        {
            WarmUp("Tika", Route(Node.Url, Steps.ExtractAndDrop), bulks);
        }
    }

    /// <summary>Runs a turn, and adds the CPU time that the proxy and its workers spent meanwhile.</summary>
    public Turn WithProxyCpu(Func<Turn> run)
    {
        var before = Proxy.Processes.CpuSeconds();
        return run() with { ProxyCpuSeconds = Proxy.Processes.CpuSeconds() - before };
    }

    /// <summary>Warms up with a load that runs far less code than extraction does.</summary>
    public void WarmUp(Func<TimeSpan, Turn> load) => Settle(load, steps: 2, options.WarmUp / 10);

    public void Dispose()
    {
        _proxy?.Dispose();
        _node?.Dispose();
    }

    private Node Connect()
    {
        var node = new Node(
            options.Baseline ?? options.Engine ?? throw new BenchmarkException("--baseline or --engine is missing")
        );
        if (options.Baseline is not null && !node.RunsAttachment)
        {
            throw new BenchmarkException("the baseline has no attachment processor");
        }

        Notes.Add($"The node is {node.Description}.");
        return node;
    }

    private long WarmUp(string side, Route route, Request[] bulks)
    {
        var turns = Settle(duration => Driver.Saturate(route, bulks, duration), steps: 6, options.WarmUp / 6);
        Notes.Add($"Files a second as {side} warmed up: {string.Join(", ", turns.Select(turn => $"{turn.Rate:0}"))}.");
        return turns.Sum(turn => turn.Accepted);
    }

    // It goes on while the last step beats all before it by a twentieth, up to three times as long.
    private static List<Turn> Settle(Func<TimeSpan, Turn> load, int steps, TimeSpan step)
    {
        List<Turn> turns = [];
        bool IsGaining() => turns[^1].Rate > 1.05 * turns.SkipLast(1).Max(turn => turn.Rate);
        while (turns.Count < steps || (turns.Count < 3 * steps && IsGaining()))
        {
            turns.Add(load(step));
        }

        return turns;
    }

    private long FilesExtracted() => Proxy.Url.SumOfMetric("ingest_proxy_extraction_duration_seconds_count");
}
