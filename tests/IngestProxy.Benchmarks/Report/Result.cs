namespace IngestProxy.Benchmarks.Report;

/// <summary>
/// A row of the report. Its score is the ratio of its sides, taken within each round, or the figure of its only side.
/// </summary>
internal sealed record Result(string Title, Target Target, string Unit, Side Ours, Side? Theirs = null)
{
    /// <summary>Whether the ratio says how many times less the proxy needs.</summary>
    public bool IsSaving { get; init; }

    /// <summary>A share of <see cref="Ours"/> that is worth knowing.</summary>
    public Side? Part { get; init; }

    public Spread Score =>
        Spread.Of(
            Theirs is null
                ? Ours.Rounds
                : Ours.Rounds.Zip(Theirs.Rounds, (ours, theirs) => IsSaving ? theirs / ours : ours / theirs)
        );

    public bool IsMet => Target.Margin(Score.Median) >= 1;

    public string ScoreUnit => Theirs is null ? $" {Unit}" : "×";

    public string Format(double score) => Digits(score) + ScoreUnit;

    public static string Digits(double value) =>
        value switch
        {
            >= 100 => $"{value:N0}",
            >= 10 => $"{value:0.0}",
            _ => $"{value:0.00}",
        };
}
