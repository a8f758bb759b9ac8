using System.Text.Json;
using System.Text.RegularExpressions;
using Elastic.Clients.Elasticsearch.Core.Search;
using Elastic.Clients.Elasticsearch.QueryDsl;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Folders;

/// <summary>A file that was found. The parts of each passage alternate: plain text, a match, plain text and so on.</summary>
internal sealed record FoundFile(string Path, double Score, IReadOnlyList<string[]> Passages);

/// <summary>Finds the files that have all of some words. Only <c>match</c> queries are used, in which no character is syntax.</summary>
internal static partial class FileSearch
{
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
        var answer = await index.Connection.CallAsync(
            $"search the index {index.Name}",
            client => client.SearchAsync<object>(
                search => search.Indices(index.Name).Query(QueryFor(words)).Size(limit).TrackTotalHits(true)
                    .AllowPartialSearchResults(false)
                    .Source(false).DocvalueFields(new FieldAndFormat { Field = "file.path" })
                    .Highlight(highlight => highlight.PreTags(mark).PostTags(mark).AddField(
                        IndexFormat.Text,
                        field => field.FragmentSize(PassageLength).NumberOfFragments(PassagesPerFile).Order(HighlighterOrder.Score))),
                cancellation),
            cancellation);
        var files =
            from hit in answer.Hits
            let passages = hit.Highlight?.GetValueOrDefault(IndexFormat.Text) ?? []
            select new FoundFile(
                hit.Fields?.GetValueOrDefault("file.path") is JsonElement paths ? $"{paths[0]}" : hit.Id,
                hit.Score ?? 0,
                [.. passages.Select(passage =>
                    Spaces().Replace(passage, " ").Trim().Replace(mark + mark, "", StringComparison.Ordinal).Split(mark))]);
        return (answer.Total, [.. files]);
    }

    // Each word may be in any field. One that is all punctuation asks for nothing, and the words as a phrase rank first.
    private static Query QueryFor(string words) => new BoolQuery
    {
        Must = [new MultiMatchQuery { Query = words, Fields = Searched }],
        Filter =
        [
            .. Spaces().Split(words).Distinct().Select(word =>
                new MultiMatchQuery { Query = word, Fields = Searched, Operator = Operator.And, ZeroTermsQuery = ZeroTermsQuery.All }),
        ],
        Should = [new MatchPhraseQuery { Field = IndexFormat.Text, Query = words, Slop = 1, Boost = 3 }],
    };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
