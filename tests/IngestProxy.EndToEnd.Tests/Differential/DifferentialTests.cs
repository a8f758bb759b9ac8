using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Differential;

/// <summary>
/// Generated pipelines give the same results in the proxy as in the engine. DIFFERENTIAL_ROUNDS makes the run longer.
/// </summary>
public sealed partial class DifferentialTests(TestBed bed) : EngineTest(bed)
{
    private const int Documents = 8;

    // Storing a pipeline is slow, so this many rounds call the same ones.
    private const int RoundsPerCallableSet = 100;

    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("DIFFERENTIAL_ROUNDS") ?? "200",
        CultureInfo.InvariantCulture
    );

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task A_head_does_what_the_engine_would_do(bool anyStep, bool verbose)
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        var target = $"/_ingest/pipeline/_simulate?verbose={(verbose ? "true" : "false")}";
        var differences = new List<string>();
        var succeeded = 0;
        var delegated = 0;
        List<string> callable = [];
        for (var seed = 0; seed < Rounds; seed++)
        {
            if (seed % RoundsPerCallableSet == 0)
            {
                callable = await StoreCallableAsync(seed, anyStep);
            }

            var generator = new Generator(seed, anyStep, callable);
            var request = new JsonObject
            {
                ["pipeline"] = generator.Pipeline(mostSteps: 5),
                ["docs"] = new JsonArray([.. Enumerable.Range(0, Documents).Select(_ => generator.Document())]),
            };
            var steps = request["pipeline"]!.ToJsonString();
            var expected = await AskEngineAsync(target, request);
            if (expected is null)
            {
                continue;
            }

            // A last extraction step, which does nothing, makes all the others part of the head.
            request["pipeline"]!["processors"]!
                .AsArray()
                .Add(JsonNode.Parse("""{"xml":{"field":"none","ignore_missing":true}}"""));
            relay.Forget();
            var actual = (await proxy.Api.PostAsync(target, request.ToJsonString())).Expect(200);

            delegated += relay.Seen.Count(seen => seen.Has("_simulate")) > 1 ? 1 : 0;
            for (var at = 0; at < request["docs"]!.AsArray().Count; at++)
            {
                var wanted = Comparable(expected[$"docs.{at}"]);
                var got = Comparable(actual[$"docs.{at}"]);
                succeeded += wanted?["doc"] is null && wanted?["processor_results"] is null ? 0 : 1;
                if (JsonNode.DeepEquals(wanted, got))
                {
                    continue;
                }

                differences.Add(
                    $"seed {seed}: {steps}\n  on {request["docs"]![at]!["_source"]!.ToJsonString()}\n"
                        + $"  engine {wanted?.ToJsonString()}\n  proxy  {got?.ToJsonString()}"
                );
                break;
            }
        }

        var shortest = differences.Select(Shorten).OrderBy(text => text.Length).Take(4);
        Assert.True(differences.Count == 0, $"{differences.Count} pipelines differ:\n{string.Join('\n', shortest)}");

        // The comparison would prove little if most documents failed, or if the engine had run most of the native steps
        // too.
        Assert.InRange(succeeded, Rounds * Documents / 2, Rounds * Documents);
        if (!anyStep)
        {
            Assert.InRange(delegated, 1, Rounds * 3 / 4);
        }
    }

    // Each may call those before it.
    private async Task<List<string>> StoreCallableAsync(int seed, bool anyStep)
    {
        List<string> ids = [];
        for (var at = 0; at < 4; at++)
        {
            var pipeline = new Generator(int.MaxValue - seed - at, anyStep, ids).Pipeline(mostSteps: 2).ToJsonString();
            (await Engine.PutAsync($"/_ingest/pipeline/{Name}-{at}", pipeline)).Expect(200);
            TestContext.Current.TestOutputHelper?.WriteLine($"From seed {seed} on, {Name}-{at} is {pipeline}");
            ids.Add($"{Name}-{at}");
        }

        return ids;
    }

    private static string Shorten(string difference) =>
        LongRun().Replace(difference, run => $"{run.Groups[1].Value}×{run.Length}");

    [GeneratedRegex(@"(\w)\1{100,}")]
    private static partial Regex LongRun();

    // OpenSearch lets some failures past every handler, and they then fail the whole call. Such documents are taken
    // out.
    private async Task<Answer?> AskEngineAsync(string target, JsonObject request)
    {
        var answer = await Engine.PostAsync(target, request.ToJsonString());
        if (answer.Status == 200)
        {
            return answer;
        }

        var documents = request["docs"]!.AsArray();
        foreach (var document in documents.ToList())
        {
            var alone = new JsonObject
            {
                ["pipeline"] = request["pipeline"]!.DeepClone(),
                ["docs"] = new JsonArray(document!.DeepClone()),
            };
            if ((await Engine.PostAsync(target, alone.ToJsonString())).Status != 200)
            {
                documents.Remove(document);
            }
        }

        return documents.Count == 0 ? null : (await Engine.PostAsync(target, request.ToJsonString())).Expect(200);
    }

    // Without the time, the added step, the details of an error, and the one value that an engine lacks when it is
    // verbose.
    private static JsonNode? Comparable(JsonNode? node, string key = "") =>
        node switch
        {
            JsonObject map when key == "error" => new JsonObject
            {
                ["type"] = map["type"]?.DeepClone(),
                ["reason"] = Comparable(map["reason"], "reason"),
            },
            JsonObject map => new JsonObject(
                map.Where(member => member.Key is not ("timestamp" or "on_failure_pipeline"))
                    .Select(member => KeyValuePair.Create(member.Key, Comparable(member.Value, member.Key)))
            ),
            JsonArray list when key == "processor_results" => new JsonArray([
                .. list.Where(result => (string?)result!["processor_type"] != "xml")
                    .Select(result => Comparable(result)),
            ]),

            // JSON cannot say that a small number is a Long, so a delegated step's message may call it an Integer.
            JsonValue text when key is "reason" or "on_failure_message" => WithoutMapOrder(
                text.ToString().Replace("lang.Long", "lang.Integer")
            ),
            JsonArray list => new JsonArray([.. list.Select(item => Comparable(item))]),
            JsonValue value when value.TryGetValue(out string? text) => WithoutMapOrder(text),
            _ => node?.DeepClone(),
        };

    // A template prints a map as {a=1, l=[2]}, in an order that depends on how often the engine has copied that map.
    private static string WithoutMapOrder(string text) =>
        text.Contains('{') && text.Contains('=') ? string.Concat(text.Order()) : text;
}
