using System.Security.Cryptography;
using System.Text;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>The report as one page. It has no script and fetches nothing, and its policy forbids both.</summary>
internal static class HtmlReport
{
    private const int Unfolded = 10;

    public static string Of(Findings findings)
    {
        var style = PageStyle.Css.ReplaceLineEndings("\n");
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(style)));
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'sha256-{hash}'; base-uri 'none'; form-action 'none'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>ingest-proxy compare</title><style>{style}</style></head>
            <body><main>{Body(findings)}</main></body></html>

            """;
    }

    private static Html Body(Findings findings)
    {
        var job = findings.Job;
        var limit = job.IndexedChars < 0 ? "all of each file" : $"up to {job.IndexedChars:N0} characters of each file";
        var leftOut = findings.Skipped.Count == 0 ? "" : $" Not compared: {Plural.Of(findings.Skipped.Count, "file")}.";
        var sections = Wording.Lists(findings).Select(list => List(list.Title, list.Files, Describe)).ToList();
        if (findings.Skipped.Count > 0)
        {
            sections.Add(List("Not compared", findings.Skipped, Describe));
        }

        if (findings.All.Files > 0)
        {
            // The files that lose words come before all figures but the verdicts.
            Html[] figures = [KnownDifferences(findings), Figures(findings), Table(findings)];
            sections.InsertRange(findings.Weak.Count > 0 ? 1 : 0, figures);
            sections.Insert(0, Overview(findings));
        }

        return $"""
            <header><small>ingest-proxy compare</small><h1>{Wording.Headline(findings)}</h1>
            <p>The files in <bdi class="path">{job.Folder}</bdi>, read by the proxy's parsers and by the cluster at
            <bdi class="path">{job.Url}</bdi>. Each side read {limit}.{leftOut}</p>
            {Wording.Scope(findings).Select(note => (Html)$"""<p class="note">{note}</p>""")}</header>
            {sections}
            """;
    }

    private static Html Overview(Findings findings)
    {
        var all = findings.All;
        var verdicts = Enum.GetValues<Verdict>()
            .Select(verdict =>
                Tile(
                    $"""<span class="key {Wording.Name(verdict)}">{Wording.Name(verdict)}</span>""",
                    $"{all[verdict]:N0}",
                    Wording.Meaning(verdict)
                )
            );
        return $"""<div class="overview">{Charts.VerdictBar(all)}</div><dl class="tiles">{verdicts}</dl>""";
    }

    private static Html KnownDifferences(Findings findings)
    {
        List<Html> kinds =
        [
            .. Wording
                .KnownLists(findings)
                .Select(list =>
                    (Html)
                        $"""
                            <details><summary>{list.Title} ({list.Files.Count:N0})</summary>
                            <ul>{list.Files.Top.Select(file =>
                                (Html)$"""<li><bdi class="path">{file.Path}</bdi></li>"""
                            )}</ul></details>
                            """
                ),
        ];
        return kinds.Count == 0
            ? Html.Empty
            : (Html)$"""<section class="known"><h2>Known differences</h2>{kinds}</section>""";
    }

    private static Html Figures(Findings findings)
    {
        var all = findings.All;
        Html[] figures =
        [
            Tile(
                "recall",
                Wording.Percent(all.Recall),
                "The share of the cluster's words that the proxy also has, averaged over the files."
            ),
            Tile(
                "precision",
                Wording.Percent(all.Precision),
                "The share of the proxy's words that the cluster also has, averaged over the files."
            ),
            Tile("cluster's time", Wording.Time(all.ClusterTime), "From request to answer, with the network."),
            Tile("proxy's time", Wording.Time(all.ProxyTime), "From opening the file to its text."),
        ];
        return $"""
            <dl class="tiles">{figures}</dl>
            <div class="charts">{Charts.Verdicts(findings)}{Charts.Times(findings)}</div>

            """;
    }

    private static Html Table(Findings findings) =>
        $"""
            <section><h2>Totals by format</h2><div class="scroll" tabindex="0"><table>
            <thead><tr>{TotalsTable.Headings.Select(cell => (Html)$"""<th scope="col">{cell}</th>""")}</tr></thead>
            <tbody>{TotalsTable.Rows(findings).Select(Row)}</tbody></table></div></section>

            """;

    private static Html Tile(string name, string value, string meaning) => Tile((Html)$"{name}", value, meaning);

    private static Html Tile(Html name, string value, string meaning) =>
        $"<div><dt>{name}</dt><dd><b>{value}</b><small>{meaning}</small></dd></div>";

    private static Html Row(string[] cells)
    {
        var figures = cells[1..]
            .Select(cell => cell is "0" or "-" ? (Html)$"""<td class="none">{cell}</td>""" : (Html)$"<td>{cell}</td>");
        return $"""<tr><th scope="row">{cells[0]}</th>{figures}</tr>""";
    }

    private static Html List<T>(string title, Ranking<T> ranking, Func<T, Html> describe)
    {
        var files = ranking.Top.ConvertAll(file => describe(file));
        var unlisted =
            ranking.Count > files.Count ? $" ({ranking.Count - files.Count:N0} further files are not listed)" : "";
        var rest =
            files.Count <= Unfolded
                ? Html.Empty
                : (Html)
                    $"""
                        <details><summary>{files.Count - Unfolded:N0} more{unlisted}</summary><ul>{files.Skip(
                            Unfolded
                        )}</ul></details>
                        """;
        return $"""
            <section><h2>{title} <small>{Plural.Of(ranking.Count, "file")}</small></h2><ul>{files.Take(
                Unfolded
            )}</ul>{rest}</section>

            """;
    }

    private static Html Describe(SkippedFile file) =>
        $"""<li><bdi class="path">{file.Path}</bdi><p>{file.Reason}</p></li>""";

    private static Html Describe(ComparedFile file) =>
        $"""
            <li><div class="file"><bdi class="path">{file.Path}</bdi><small>{Wording.Figures(file)}</small>
            {(file.Lost.Count + file.Gained.Count > 0 ? Charts.WordBar(file) : Html.Empty)}</div>
            {Wording.Remarks(file).Select(remark => (Html)$"<p>{remark}</p>")}
            {(file.Missing.Count > 0 ? Words("missing", file.Missing) : Words("gained", file.Gained))}{SideBySide(
                file.Excerpts
            )}</li>

            """;

    private static Html SideBySide(IReadOnlyList<Excerpt> places) =>
        places.Count == 0
            ? Html.Empty
            : (Html)
                $"""
                    <div class="sides"><small>The cluster reads</small><small>The proxy reads</small>
                    {places.Select(place =>
                        (Html)$"{Quote("missing", place.Cluster)}{Quote("gained", place.Proxy)}"
                    )}</div>
                    """;

    private static Html Quote(string kind, string[] parts)
    {
        var marked = parts.Select((part, at) => at % 2 == 0 ? (Html)$"{part}" : (Html)$"<mark>{part}</mark>");
        var quoted = parts is [""] ? (Html)$"<small>Nothing</small>" : (Html)$"{marked}";
        return $"""<blockquote class="{kind}" dir="auto">{quoted}</blockquote>""";
    }

    private static Html Words(string kind, WordChanges changes)
    {
        if (changes.Count == 0)
        {
            return Html.Empty;
        }

        var words = changes.Commonest.Select(word =>
        {
            var times = word.Times > 1 ? (Html)$"<small> ×{word.Times:N0}</small>" : Html.Empty;
            return (Html)$"<span><bdi>{word.Word}</bdi>{times}</span> ";
        });
        var more = changes.HasMore ? "…" : "";
        return $"""<p class="words {kind}"><b>{changes.Count:N0} {kind}</b> {words}{more}</p>""";
    }
}
