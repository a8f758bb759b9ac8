using System.Text;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Manual;

/// <summary>
/// Passes requests to the proxy with a prefix before the name of each index, pipeline and template, and takes it out of
/// the answers. So an example can say <c>library</c> on a cluster that has a library. A write that a prefix cannot
/// confine is refused.
/// </summary>
internal sealed partial class NamePrefixer(Api proxy, string prefix)
{
    public async Task<(int Status, string Json)> SendAsync(SeenRequest request)
    {
        var target = TargetNames().Replace(request.Target, prefix);
        if (target.StartsWith("/_search", StringComparison.Ordinal))
        {
            target = $"/{prefix}*{target}";
        }

        // Latin-1 gives every byte back as it was.
        var body = BodyNames().Replace(Encoding.Latin1.GetString(request.Bytes), prefix);
        var path = target.Split('?')[0];
        var confined =
            (path.Contains(prefix, StringComparison.Ordinal) || NamelessRoute().IsMatch(path))
            && !OtherIndices().IsMatch(path + body)
            && !request.Headers.ContainsKey("Content-Encoding");
        if (!confined && request.Method is not ("GET" or "HEAD"))
        {
            return (403, """{"refused":"This request could change what was on the cluster before the test."}""");
        }

        var api = request
            .Headers.Where(header => header.Key is not ("Host" or "Expect" or "Transfer-Encoding"))
            .Aggregate(proxy, (next, header) => next.With(header.Key, header.Value));
        var type = request.Headers.GetValueOrDefault("Content-Type", "application/octet-stream");
        var content = body.Length == 0 ? null : Api.Content(Encoding.Latin1.GetBytes(body), type);
        var answer = await api.SendAsync(HttpMethod.Parse(request.Method), target, content);
        return (answer.Status, answer.Body.Replace(prefix, "", StringComparison.Ordinal));
    }

    // This and the next match the place just before a name. What starts with an underscore is a route or a keyword.
    [GeneratedRegex(
        """
            (?<= ^/ (?:(?:_ingest/pipeline|_index_template|_component_template|_data_stream|_proxy/upload)/)? (?:[^/?]*,)?
              | [?&]pipeline= ) (?=[^_/?&])
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex TargetNames();

    [GeneratedRegex(
        """
            (?<= "(?:_index|pipeline|(?:index\.)?(?:default|final)_pipeline)" \s*:\s*"
               | "pipeline" \s*:\s* \{ [^{}]* "name" \s*:\s*"
               | "(?:index_patterns|composed_of)" \s*:\s* (?:\[\s* (?:"[^"]*"\s*,\s*)*)? " ) (?=[^_"])
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex BodyNames();

    [GeneratedRegex("^/(_bulk|_ingest/pipeline/_simulate|_proxy/extract)$")]
    private static partial Regex NamelessRoute();

    [GeneratedRegex(
        """
            "field"\s*:\s*"_index" | "(reroute|date_index_name|aliases)"\s*:
            | \b(ctx\._index|_all|_alias|_aliases|_clone|_rollover|_shrink|_split)\b | %2[Cc]
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex OtherIndices();
}
