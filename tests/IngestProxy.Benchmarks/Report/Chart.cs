using System.Security;

namespace IngestProxy.Benchmarks.Report;

/// <summary>
/// Each result as a bar from its target, on one logarithmic scale: to the right if it is better. The chart has a ground
/// of its own, since an image cannot know the colour of its page, and follows the reader's light or dark scheme.
/// </summary>
internal static class Chart
{
    private const int Width = 880,
        Top = 64,
        RowHeight = 24,
        ScoreX = 400,
        TargetX = 478,
        TargetLine = 640,
        Doubling = 52;
    private const int FewestDoublings = -2,
        MostDoublings = 4;

    public static string Write(IReadOnlyList<Result> results)
    {
        var bottom = Top + (results.Count * RowHeight);
        string Tick(int doublings)
        {
            var x = TargetLine + (doublings * Doubling);
            var label = doublings == 0 ? "target" : $"{1 << Math.Abs(doublings)}×";
            return $"""
                <path class="{(doublings == 0 ? "target" : "grid")}" d="M{x} {Top - 4}V{bottom + 4}"/>
                <text class="faint" x="{x}" y="{Top - 12}" text-anchor="middle">{label}</text>

                """;
        }

        return $$"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{{Width}}" height="{{bottom + 40}}"
              viewBox="0 0 {{Width}} {{bottom + 40}}" role="img">
            <title>Each measure of ingest-proxy against its target</title>
            <style>
            text { font: 13px system-ui, sans-serif; fill: #1f2328 } .faint { fill: #59636e; font-size: 12px } .score { font-weight: 600 }
            .ground { fill: #fff; stroke: #d1d9e0 } .grid { stroke: #e4e8ec } .target, .range { stroke: #1f2328; fill: none }
            .met { fill: #54aeff } .missed { fill: #fb8f44 }
            @media (prefers-color-scheme: dark) {
              text { fill: #f0f6fc } .faint { fill: #9198a1 } .ground { fill: #0d1117; stroke: #3d444d } .grid { stroke: #262c36 }
              .target, .range { stroke: #f0f6fc } .met { fill: #1f6feb } .missed { fill: #bd561d }
            }
            </style>
            <rect class="ground" x="0.5" y="0.5" width="{{Width - 1}}" height="{{bottom + 39}}" rx="6"/>
            <text class="faint" x="{{ScoreX}}" y="{{Top - 12}}" text-anchor="end">measured</text>
            <text class="faint" x="{{TargetX}}" y="{{Top - 12}}" text-anchor="end">target</text>
            <text class="faint" x="{{TargetLine - 12}}" y="{{Top - 36}}" text-anchor="end">← falls short</text>
            <text class="faint" x="{{TargetLine + 12}}" y="{{Top - 36}}">does better →</text>
            {{string.Concat(Enumerable.Range(FewestDoublings, MostDoublings - FewestDoublings + 1).Select(Tick))}}
            {{string.Concat(results.Select(Row))}}
            <text class="faint" x="16" y="{{bottom
                + 26}}">A bar ends at the median, and its line spans the lowest and highest round.</text>
            </svg>

            """;
    }

    private static string Row(Result result, int number)
    {
        double Doublings(double score) =>
            Math.Clamp(Math.Log2(result.Target.Margin(score)), FewestDoublings - 0.4, MostDoublings + 0.4);
        double X(double score) => Math.Round(TargetLine + (Doubling * Doublings(score)), 1);
        var y = Top + (number * RowHeight) + (RowHeight / 2);
        var end = X(result.Score.Median);
        return $"""
            <text x="16" y="{y + 4}">{SecurityElement.Escape(result.Title)}</text>
            <text class="score" x="{ScoreX}" y="{y + 4}" text-anchor="end">{result.Format(result.Score.Median)}</text>
            <text class="faint" x="{TargetX}" y="{y + 4}" text-anchor="end">{result.Target}{result.ScoreUnit}</text>
            <path class="{(result.IsMet ? "met" : "missed")}" d="M{TargetLine} {y - 7}H{end}v14H{TargetLine}z"/>
            <path class="range" d="M{X(result.Score.Lowest)} {y - 3}v6m0 -3H{X(result.Score.Highest)}m0 -3v6"/>

            """;
    }
}
