using System.CommandLine;
using IngestProxy.Commands.Folders;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Settings;

namespace IngestProxy.Commands;

/// <summary><c>ingest-proxy search WORDS</c>: finds the files that <c>index</c> has sent.</summary>
internal static class SearchCommand
{
    private const int MostHits = 10_000; // The cluster's own default limit.

    public static Command Create()
    {
        var text = new Argument<string[]>("WORDS")
        {
            Description = "The words to search for, as plain text. No character is an operator.",
            Arity = ArgumentArity.OneOrMore,
        };
        var limit = new Option<int>("--limit")
        {
            Description = "The most files to print.",
            HelpName = "N",
            DefaultValueFactory = _ => 10,
        };
        var json = new Option<bool>("--json") { Description = "Print one line of JSON for each file." };
        var command = new Command(
            "search",
            "Prints the indexed files that have all the words, with the passages that hold them."
        )
        {
            text,
            limit,
            json,
            HelpWithExample.Option(
                $"""
                Example:
                  $ ingest-proxy search lighthouse steps
                  /home/me/papers/tides.pdf
                    High water reaches the lighthouse steps at noon.

                {ConnectionOptions.Help}
                """
            ),
        };
        var target = new ConnectionOptions();
        target.AddTo(command);
        command.SetAction(
            (parsed, cancellation) =>
                CommandErrors.ReportAsync(async () =>
                {
                    var words = CommandWords.Of(parsed, text);
                    var indexName = target.IndexName(parsed);
                    using var connection = target.Connect(parsed, words.Settings);
                    var index = new FileIndex(new ProxyCalls(connection), indexName);
                    if (string.Join(' ', words.Arguments).Trim() is not { Length: > 0 } query)
                    {
                        throw new SettingsException("Give some words.");
                    }

                    if (parsed.GetValue(limit) is < 1 or > MostHits)
                    {
                        throw new SettingsException($"{limit.Name} must be from 1 to {MostHits}.");
                    }

                    var (total, files) = await FileSearch.RunAsync(index, query, parsed.GetValue(limit), cancellation);
                    await using (var output = StandardOutput.Open())
                    {
                        foreach (var file in files)
                        {
                            output.Write(parsed.GetValue(json) ? HitPrinter.AsJson(file) : HitPrinter.AsText(file));
                        }
                    }

                    if (parsed.GetValue(json))
                    {
                        return 0;
                    }

                    if (total == 0)
                    {
                        await Console.Error.WriteLineAsync("No file has these words.");
                    }

                    if (total > files.Count)
                    {
                        await Console.Error.WriteLineAsync($"{files.Count} of {total} files; {limit.Name} shows more.");
                    }

                    return 0;
                })
        );
        return command;
    }
}
