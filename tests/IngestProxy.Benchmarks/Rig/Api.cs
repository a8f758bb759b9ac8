using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace IngestProxy.Benchmarks.Rig;

/// <summary>
/// The calls that set a measurement up. Those that are measured go through a <see cref="Load.Connection"/>.
/// </summary>
internal static class Api
{
    /// <summary>After a 429: how long until the next try, and until the last.</summary>
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50),
        Patience = TimeSpan.FromMinutes(1);

    private static readonly HttpClient Client = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = TimeSpan.FromMinutes(15),
    };

    public static JsonNode Get(this Uri server, string path) => JsonNode.Parse(server.Call(HttpMethod.Get, path))!;

    /// <summary>Waits out a 429, with which a node answers anything while Tika's garbage fills its heap.</summary>
    public static string Call(this Uri server, HttpMethod method, string path, string? json = null)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(Pause))
        {
            using var request = new HttpRequestMessage(method, new Uri(server, path));
            if (json is not null)
            {
                request.Content = new StringContent(json, Encoding.UTF8, "application/json");
            }

            using var response = Client.Send(request);
            using var reader = new StreamReader(response.Content.ReadAsStream());
            var status = (int)response.StatusCode;
            var answer = reader.ReadToEnd();
            if (response.IsSuccessStatusCode)
            {
                return answer;
            }

            if (status != 429 || clock.Elapsed > Patience)
            {
                throw Refusal($"{method} {request.RequestUri}", status, answer);
            }
        }
    }

    /// <summary>What <paramref name="steps"/> make of a source, or null if they fail on it.</summary>
    public static JsonObject? Simulate(this Uri server, string steps, string source)
    {
        var body = $$"""{"pipeline":{"processors":[{{steps}}]},"docs":[{"_source":{{source}}}]}""";
        var answer = JsonNode.Parse(server.Call(HttpMethod.Post, "/_ingest/pipeline/_simulate", body))!;
        return answer["docs"]![0]!["doc"]?["_source"]?.AsObject();
    }

    /// <summary>Adds up a proxy's counter, over the series whose labels contain <paramref name="label"/>.</summary>
    public static long SumOfMetric(this Uri proxy, string name, string label = "")
    {
        return proxy
            .Call(HttpMethod.Get, "/_proxy/metrics")
            .Split('\n')
            .Where(line =>
                line.StartsWith($"{name}{{", StringComparison.Ordinal) && line.Contains(label, StringComparison.Ordinal)
            )
            .Sum(line => long.Parse(line.Split("} ")[^1].Split(' ')[0], CultureInfo.InvariantCulture));
    }

    public static BenchmarkException Refusal(string request, int status, string answer) =>
        new(
            $"{request} got {status}: "
                + $"{string.Concat(answer.Take(400).Select(character => char.IsControl(character) ? ' ' : character))}"
        );
}
