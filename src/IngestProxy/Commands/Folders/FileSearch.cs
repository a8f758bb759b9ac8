using System.Text.RegularExpressions;
using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>
/// Finds the files that have all of some words. Only <c>match</c> queries are used, in which no character is syntax.
/// </summary>
internal static partial class FileSearch
{
    private const string PathField = "file.path";
    private const string PassageText = $"{IndexFormat.Passages}.text";
    private const int PassageLength = 160;
    private const int PassagesPerFile = 3;

    private static readonly string[] Searched =
    [
        IndexFormat.Text,
        IndexFormat.PathWords,
        "attachment.title",
        "attachment.author",
        "attachment.keywords",
    ];

    public static async Task<(long Total, List<FoundFile> Files)> RunAsync(
        FileIndex index,
        string words,
        int limit,
        CancellationToken cancellation
    )
    {
        if (!await index.ExistsAsync(cancellation))
        {
            throw new CommandException(
                $"There is no index [{index.Name}]. Make it with ingest-proxy index, or name another with --index."
            );
        }

        // No document can hold this mark, so none can pass its own text off as a match.
        var mark = Guid.NewGuid().ToString("N");
        var reply = await index.SearchAsync(SearchFor(words, limit, mark), cancellation);
        var hits = index.Proxy.Require($"search the index [{index.Name}]", reply, SearchHit.ReadAll);
        var files = hits.ConvertAll(hit => new FoundFile(
            hit.Field(PathField)?.AsText() ?? hit.Id,
            hit.Score,
            PassagesOf(hit, mark)
        ));
        var total = (reply.Json!.Find("hits", "total", "value") as NumberValue)?.Int64;
        return (total ?? files.Count, files);
    }

    // The file's stored passages that match, or else fragments of its plain text.
    private static List<FoundPassage> PassagesOf(SearchHit hit, string mark) =>
        hit.InnerHits(IndexFormat.Passages) is { Count: > 0 } stored
            ? stored.ConvertAll(passage => new FoundPassage(
                SplitAtMatches(
                    passage.Highlights(PassageText).FirstOrDefault() ?? passage.Source["text"]?.AsText() ?? "",
                    mark
                ),
                CitationOf(passage.Source)
            ))
            :
            [
                .. hit.Highlights(IndexFormat.Text)
                    .Select(fragment => new FoundPassage(SplitAtMatches(Spaces().Replace(fragment, " "), mark))),
            ];

    private static Citation CitationOf(MapValue passage) =>
        new(
            [.. (passage["headings"]?.Strings() ?? []).Select(heading => heading.TrimEnd())],
            (passage["page"] as NumberValue)?.Int64,
            (passage["page_end"] as NumberValue)?.Int64,
            passage["file"]?.AsText()?.TrimEnd()
        );

    // Two matches that touch count as one.
    private static string[] SplitAtMatches(string passage, string mark) =>
        passage.Trim().Replace(mark + mark, "", StringComparison.Ordinal).Split(mark);

    private static MapValue SearchFor(string words, int limit, string mark) =>
        new()
        {
            ["query"] = QueryFor(words, mark),
            ["size"] = limit,
            ["track_total_hits"] = true,
            ["_source"] = false,
            ["docvalue_fields"] = new ListValue { PathField },
            ["highlight"] = Highlight(
                IndexFormat.Text,
                mark,
                new MapValue
                {
                    ["fragment_size"] = PassageLength,
                    ["number_of_fragments"] = PassagesPerFile,
                    ["order"] = "score",
                }
            ),
        };

    private static MapValue Highlight(string field, string mark, MapValue options) =>
        new()
        {
            ["pre_tags"] = new ListValue { mark },
            ["post_tags"] = new ListValue { mark },
            ["fields"] = Wrap(field, options),
        };

    // Each word may be in any field. One that is all punctuation asks for nothing. The words as a phrase rank first.
    private static MapValue QueryFor(string words, string mark)
    {
        var fields = new ListValue(Searched.Select(field => (Value)field));
        var eachWord = Spaces()
            .Split(words)
            .Distinct()
            .Select(word =>
                Wrap(
                    "multi_match",
                    new MapValue
                    {
                        ["query"] = word,
                        ["fields"] = fields,
                        ["operator"] = "and",
                        ["zero_terms_query"] = "all",
                    }
                )
            );
        return Wrap(
            "bool",
            new MapValue
            {
                ["must"] = Wrap("multi_match", new MapValue { ["query"] = words, ["fields"] = fields }),
                ["filter"] = new ListValue(eachWord),
                ["should"] = new ListValue { Phrase(IndexFormat.Text, words), BestPassages(words, mark) },
            }
        );
    }

    // A passage must have most of the words, in its text or above it, so that a common one alone does not bring it.
    private static MapValue BestPassages(string words, string mark) =>
        Wrap(
            "nested",
            new MapValue
            {
                ["path"] = IndexFormat.Passages,
                ["ignore_unmapped"] = true,
                ["score_mode"] = "max",
                ["query"] = Wrap(
                    "bool",
                    new MapValue
                    {
                        ["must"] = Wrap(
                            "multi_match",
                            new MapValue
                            {
                                ["query"] = words,
                                ["type"] = "cross_fields",
                                ["fields"] = new ListValue { PassageText, $"{IndexFormat.Passages}.headings" },
                                ["minimum_should_match"] = "-49%",
                            }
                        ),
                        ["should"] = Phrase(PassageText, words),
                    }
                ),
                ["inner_hits"] = new MapValue
                {
                    ["size"] = PassagesPerFile,
                    ["ignore_unmapped"] = true,
                    ["highlight"] = Highlight(
                        PassageText,
                        mark,
                        new MapValue
                        {
                            ["number_of_fragments"] = 0,

                            // The highlighter finds no words in a query that blends fields.
                            ["highlight_query"] = Wrap("match", Wrap(PassageText, new MapValue { ["query"] = words })),
                        }
                    ),
                },
            }
        );

    private static MapValue Phrase(string field, string words) =>
        Wrap(
            "match_phrase",
            Wrap(
                field,
                new MapValue
                {
                    ["query"] = words,
                    ["slop"] = 1,
                    ["boost"] = 3,
                }
            )
        );

    private static MapValue Wrap(string key, MapValue value) => new() { [key] = value };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
