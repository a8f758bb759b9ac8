using System.Net.Sockets;
using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;
using IngestProxy.Benchmarks.Rows;

namespace IngestProxy.Benchmarks;

internal static class Program
{
    // Memory comes first: PSS counts only a share of the pages that another proxy has mapped too.
    private static readonly (string Name, Func<Bench, IEnumerable<Result>> Measure)[] Measures =
    [
        ("memory", MemoryRows.Measure),
        ("cold-start", ColdStartRow.Measure),
        ("cpu", CpuRows.Measure),
        ("indexing", IndexingRows.Measure),
        ("latency", LatencyRow.Measure),
        ("pass-through", PassThroughRows.Measure),
        ("xml", XmlRow.Measure),
        ("upload", UploadRow.Measure),
        ("peers", PeerRows.Measure),
        ("workers", WorkersRow.Measure),
        ("look-ups", LookupRow.Measure),
        ("ocr", OcrRow.Measure),
    ];

    private static int Main(string[] arguments) =>
        Options
            .Command([.. Measures.Select(measure => measure.Name)], options =>
            {
                try
                {
                    using var interruption = new Interruption();
                    if (options.WriteDocuments is { } folder)
                    {
                        WriteDocuments(folder);
                    }
                    else
                    {
                        Run(options);
                    }

                    return 0;
                }
                catch (Exception fault)
                    when (fault
                            is BenchmarkException
                                or IOException
                                or SocketException
                                or HttpRequestException
                                or UnauthorizedAccessException
                    )
                {
                    Console.Error.WriteLine($"bench: {(Interruption.HasCome ? "interrupted" : fault.Message)}");
                    return Interruption.HasCome ? 130 : 1;
                }
            })
            .Parse(arguments)
            .Invoke();

    private static void WriteDocuments(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var document in DocumentSet.Generate())
        {
            File.WriteAllBytes(Path.Combine(folder, document.Name), document.Bytes);
        }
    }

    private static void Run(Options options)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new BenchmarkException("CPU time and memory are read from /proc, so they need Linux");
        }

        using var bench = new Bench(options);
        List<Result> results = [];
        foreach (
            var (name, measure) in Measures.Where(measure =>
                options.Only.Count == 0 || options.Only.Contains(measure.Name)
            )
        )
        {
            Console.Error.WriteLine($"bench: measuring {name}");
            foreach (var result in measure(bench))
            {
                Console.Error.WriteLine($"bench:   {result.Title}: {result.Format(result.Score.Median)}");
                results.Add(result);
            }
        }

        Console.Write(Table.Write(results, bench.Notes));
        if (options.Json is { } json)
        {
            File.WriteAllText(json, JsonReport.Write(results, bench.Notes));
        }

        if (options.Chart is { } chart)
        {
            File.WriteAllText(chart, Chart.Write(results));
        }
    }
}
