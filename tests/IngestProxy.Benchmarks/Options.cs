using System.CommandLine;

namespace IngestProxy.Benchmarks;

internal sealed record Options(
    string? Corpus,
    string? Baseline,
    string? Engine,
    string? Program,
    string? ColdBaseline,
    IReadOnlyList<string> Only,
    int Rounds,
    TimeSpan WarmUp,
    string? Json,
    string? Chart,
    string? WriteDocuments,
    string? PeerModules
)
{
    public static Command Command(string[] measures, Func<Options, int> run)
    {
        var command = new RootCommand(
            "Measures ingest-proxy against Tika in the node, nginx and direct indexing. Run it as ./dev bench."
        );
        Option<T> Add<T>(string name, string value, string description, T? byDefault = default)
        {
            var option = new Option<T>(name) { HelpName = value, Description = description };
            if (byDefault is not null)
            {
                option.DefaultValueFactory = _ => byDefault;
            }

            command.Add(option);
            return option;
        }

        var corpus = Add<string>("--corpus", "DIR", "The files to send, in place of generated ones.");
        var baseline = Add<string>(
            "--baseline",
            "URL",
            "A node that runs attachment itself, on these cores, without TLS or security."
        );
        var engine = Add<string>("--engine", "URL", "The node to use without --baseline. ./dev starts one.");
        var program = Add<string>("--program", "PATH", "The ingest-proxy to measure. ./dev publishes one.");
        var cold = Add<string>("--cold-baseline", "COMMAND", "Starts Tika and reads the file whose path is appended.");
        var peers = Add<string>(
            "--peer-modules",
            "DIR",
            "Where npm has put the other readers of Markdown. ./dev bench --peers does that."
        );
        var only = Add<string>("--only", "NAME[,NAME]", $"Some of: {string.Join(", ", measures)}.");
        var rounds = Add("--rounds", "N", "How often each side is measured.", 5);
        var warmUp = Add(
            "--warm-up",
            "SECONDS",
            "The least that each side extracts for beforehand. Other loads get a fifth of it.",
            30
        );
        var json = Add<string>("--json", "FILE", "Also writes every round's figures.");
        var chart = Add<string>("--chart", "FILE", "Also draws the results against their targets, as SVG.");
        var documents = Add<string>("--write-documents", "DIR", "Only writes out the generated documents.");

        static string[] Names(string? list) => list?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        only.Validators.Add(given =>
        {
            foreach (var name in Names(given.GetValue(only)).Except(measures))
            {
                given.AddError($"There is no measure \"{name}\"; choose from: {string.Join(", ", measures)}.");
            }
        });
        foreach (var number in new[] { rounds, warmUp })
        {
            number.Validators.Add(given =>
            {
                if (given.Tokens is [var token] && !(int.TryParse(token.Value, out var value) && value > 0))
                {
                    given.AddError($"{number.Name} must be a whole number above 0.");
                }
            });
        }

        command.SetAction(line =>
            run(
                new Options(
                    line.GetValue(corpus),
                    line.GetValue(baseline),
                    line.GetValue(engine),
                    line.GetValue(program),
                    line.GetValue(cold),
                    Names(line.GetValue(only)),
                    line.GetValue(rounds),
                    TimeSpan.FromSeconds(line.GetValue(warmUp)),
                    line.GetValue(json),
                    line.GetValue(chart),
                    line.GetValue(documents),
                    line.GetValue(peers)
                )
            )
        );
        return command;
    }
}
