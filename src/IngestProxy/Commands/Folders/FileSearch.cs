using System.Text.RegularExpressions;
using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>A file that was found. The parts of each passage alternate: plain text, a match, plain text and so on.</summary>
internal sealed record FoundFile(string Path, double Score, IReadOnlyList<string[]> Passages);

/// <summary>Finds the files that have all of some words. Only <c>match</c> queries are used, in which no character is syntax.</summary>
internal static partial class FileSearch
{
    private const string PathField = "file.path";
    private const int PassageLength = 160;
    private const int PassagesPerFile = 3;

    private static readonly string[] Searched =
        [IndexFormat.Text, IndexFormat.PathWords, "attachment.title", "attachment.author", "attachment.keywords"];

    public static async Task<(long Total, List<FoundFile> Files)> RunAsync(
        FileIndex index, string words, int limit, CancellationToken cancellation)
    {
        if (!await index.ExistsAsync(cancellation))
        {
            throw new CommandException($"There is no index {index.Name}. Make it with ingest-proxy index, or name another with --index.");
        }

        // No document can hold this mark, so none can pass its own text off as a match.
        var mark = Guid.NewGuid().ToString("N");
        var reply = await index.SearchAsync(SearchFor(words, limit, mark), cancellation);
        var hits = index.Proxy.Require($"search the index {index.Name}", reply, SearchHit.ReadAll);
        var files = hits.ConvertAll(hit => new FoundFile(
            hit.Field(PathField)?.AsText() ?? hit.Id,
            hit.Score,
            [.. hit.Highlights(IndexFormat.Text).Select(passage => SplitAtMatches(passage, mark))]));
        var total = (reply.Json!.Find("hits", "total", "value") as NumberValue)?.Int64;
        return (total ?? files.Count, files);
    }

    // Two matches that touch count as one.
    private static string[] SplitAtMatches(string passage, string mark) =>
        Spaces().Replace(passage, " ").Trim().Replace(mark + mark, "", StringComparison.Ordinal).Split(mark);

    private static MapValue SearchFor(string words, int limit, string mark) => new()
    {
        ["query"] = QueryFor(words),
        ["size"] = limit,
        ["track_total_hits"] = true,
        ["_source"] = false,
        ["docvalue_fields"] = new ListValue { PathField },
        ["highlight"] = new MapValue
        {
            ["pre_tags"] = new ListValue { mark },
            ["post_tags"] = new ListValue { mark },
            ["fields"] = Wrap(IndexFormat.Text, new MapValue
            {
                ["fragment_size"] = PassageLength,
                ["number_of_fragments"] = PassagesPerFile,
                ["order"] = "score",
            }),
        },
    };

    // Each word may be in any field. One that is all punctuation asks for nothing. The words as a phrase rank first.
    private static MapValue QueryFor(string words)
    {
        var fields = new ListValue(Searched.Select(field => (Value)field));
        var eachWord = Spaces().Split(words).Distinct().Select(word => Wrap("multi_match", new MapValue
        {
            ["query"] = word,
            ["fields"] = fields,
            ["operator"] = "and",
            ["zero_terms_query"] = "all",
        }));
        var phrase = new MapValue { ["query"] = words, ["slop"] = 1, ["boost"] = 3 };
        return Wrap("bool", new MapValue
        {
            ["must"] = Wrap("multi_match", new MapValue { ["query"] = words, ["fields"] = fields }),
            ["filter"] = new ListValue(eachWord),
            ["should"] = Wrap("match_phrase", Wrap(IndexFormat.Text, phrase)),
        });
    }

    private static MapValue Wrap(string key, MapValue value) => new() { [key] = value };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
